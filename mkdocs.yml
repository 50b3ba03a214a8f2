# `python3 start.py manual` builds and opens the manual. CI runs `mkdocs build --strict`.
site_name: SESSF manual
use_directory_urls: false  # so that it also reads from a folder, with no server
theme:
  name: null
  custom_dir: templates/manual
hooks: [templates/manual/hooks.py]
plugins: [search]
markdown_extensions:
  - tables
  - toc: {permalink: "#"}
  - pymdownx.arithmatex: {generic: true}
  - pymdownx.highlight
  - pymdownx.superfences
not_in_nav: reference/*
validation:
  absolute_links: warn
  anchors: warn
  unrecognized_links: warn

# The reference is added at build time. A page that is not listed goes under "More".
nav:
  - Tasks:
      - About: index.md
      - "This year's advice": advice.md
      - "Next year's: the yearly round": yearly-round.md
      - Running a meeting: meeting.md
      - Your own rule or panel: own-rule.md
      - Running a workshop: workshop.md
  - The tools:
      - "A stock's workspace": workspace.md
      - The advice sheet: advice-sheet.md
      - Commands, apps and Python: using.md
      - Tables and stock files: input.md
      - Logbooks: logbooks.md
  - Judging an answer:
      - Choosing a method: choosing.md
      - Standing and checks: standing.md
      - Records on real stocks: records.md
      - Glossary: glossary.md
  - Catch rates:
      - Tier 4 and the TAC: tier4.md
      - Dynamic Tier 4: dynamic-tier4.md
      - Index rules of other fisheries: index-rule.md
      - Production models: production.md
      - State-space model: state-space.md
  - Catches alone:
      - Stock reduction: sra.md
      - Sustainable fishing rate: fmsy.md
  - Ages, lengths and biology:
      - Catch curves and Tier 3: tier3.md
      - Lengths: lengths.md
      - Age-structured model: age-structured.md
      - Tier 1 and Stock Synthesis: tier1.md
      - Reference points: reference-points.md
      - Stochastic MSY: stochastic-msy.md
  - Logbook methods:
      - CPUE standardisation: standardise.md
      - Gear efficiency: gear-efficiency.md
      - Density and biomass: density.md
  - Economics and simulation:
      - Economic targets: mey.md
      - Vessel costs: costs.md
      - Strategy evaluation: mse.md
      - The operating model: operating-model.md
      - Mixed fishery: mixed.md
  - The project:
      - Validation: validation.md
      - Performance: performance.md
      - Hosting: hosting.md
      - Architecture: architecture.md
      - Adding a method: adding-a-method.md
