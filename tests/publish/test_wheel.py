import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder


def test_the_wheel_works_away_from_the_repository(tmp_path):
    (wheel,) = WheelBuilder(str(Path(__file__).parents[2])).build(
        directory=str(tmp_path), versions=["standard"]
    )
    zipfile.ZipFile(wheel).extractall(tmp_path)
    script = (
        "import sessf_widgets as s; from sessf_widgets.publish import pages, summary;"
        "assert '221.4 t' in pages.render('summary.html.j2', rows=summary.survey(None), date='');"
        "assert s.Tier4Explorer().result; print(*pages.NOTEBOOKS.iterdir(), sep='\\n')"
    )
    output = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert str(tmp_path / "sessf_widgets" / "shipped" / "notebooks" / "tier4.ipynb") in output.splitlines()
