import sys

from sessf_widgets.cli import main

sys.exit(main())
