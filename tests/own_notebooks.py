"""Notebooks such as a user would write."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image


def write_notebook(path, words, *code, parameters=None):
    cells = [new_markdown_cell(words), *map(new_code_cell, code)]
    if parameters:
        cells.insert(1, new_code_cell(parameters, metadata={"tags": ["parameters"]}))
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=cells), path)


def write_catches(folder):
    """`my catches.ipynb`, with most kinds of output, and the module and the picture that it uses."""
    write_notebook(
        folder / "my catches.ipynb",
        "# Catch *history*\n\nThe **mean** is $\\bar C$. ![A logo](logo.png)",
        "import sessf_widgets as sessf, pandas as pd, matplotlib.pyplot as plt, ipywidgets, units",
        "print(sessf.load_stock(stock).name, 'in', units.WEIGHT)",
        "plt.plot([1, 2]);",
        "pd.DataFrame({'Landed': [41.5]})",
        "ipywidgets.interact(lambda n=3: print('Its square is', n * n));",
        parameters='stock = "mirror-dory-east"',
    )
    (folder / "units.py").write_text('WEIGHT = "tonnes"')
    Image.new("RGB", (40, 20)).save(folder / "logo.png")
