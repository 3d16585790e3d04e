import shutil
import venv

import pytest

from scripts import javascript, run


@pytest.fixture
def environment(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "PYTHON", tmp_path / ".venv" / run.PYTHON.relative_to(run.ENVIRONMENT))
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path / ".venv")
    return run.ENVIRONMENT


def test_a_half_made_environment_is_made_again(environment):
    assert not run.environment_works()
    venv.create(environment, with_pip=False)
    (environment / "installed.txt").write_text("core")
    assert not run.environment_works()
    run.make_environment()
    assert run.environment_works()
    assert not (environment / "installed.txt").exists()


def test_without_pytorch_the_rest_is_installed_once_and_it_says_so(environment, monkeypatch, capsys):
    environment.mkdir()
    asked = []
    monkeypatch.setattr(run, "environment_works", lambda: True)
    monkeypatch.setattr(run, "module", lambda *arguments: 0)
    monkeypatch.setattr(run, "install_lines", lambda lines, *_, **__: asked.extend(lines) or "torch" not in lines[0])
    run.install(dev=False)
    assert set(run.locked()["core"]) < set(asked)
    assert "matching runs without embeddings" in capsys.readouterr().err
    asked.clear()
    run.install(dev=False)
    assert asked == []


@pytest.mark.skipif(not javascript.installed(), reason="needs Biome and TypeScript: `scripts/run.py lint` gets them")
@pytest.mark.parametrize(
    ("code", "passes"),
    [
        ('export const text = own("a", "en");', True),
        ('export const text = own("a".lenght, "en");', False),
        ('export const same = own("a", "en") == 1;', False),
    ],
)
def test_new_javascript_is_checked_and_what_it_imports_of_the_old_is_not(tmp_path, code, passes):
    (assets := tmp_path / "alignment" / "ui" / "assets").mkdir(parents=True)
    shutil.copy(run.ROOT / "biome.json", tmp_path)
    shutil.copy(run.ROOT / "alignment" / "ui" / "assets" / "dom.js", assets)
    (assets / "new.js").write_text(f'import {{ own }} from "./dom.js";\n\n{code}\n')
    assert (not javascript.check(tmp_path)) == passes
