import os

from sessf_widgets.publish import summary
from sessf_widgets.publish.current import Current
from tests.examples import table


def test_only_a_stock_whose_files_have_changed_is_worked_out_again(tmp_path, monkeypatch):
    for name in ("east", "west"):
        (tmp_path / f"{name}.csv").write_text(table())
        (tmp_path / f"{name}.toml").write_text(f'series = "{name}.csv"')
    keys, assessed = [], summary.assessed
    monkeypatch.setattr(summary, "assessed", lambda row: keys.append(row.key) or assessed(row))
    current = Current(tmp_path)
    assert [len(current.rows()) for _ in range(2)] == [2, 2] and keys == ["east", "west"]

    before = (path := tmp_path / "west.csv").stat()
    path.write_text(table().replace("2000", "1999"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))  # the same size and date
    assert current.rows()[1].stock["catch"].years[0] == 1999 and keys[2:] == ["west"]
    path.unlink()
    assert "west.csv cannot be read" in current.rows()[1].message
