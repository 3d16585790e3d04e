import subprocess
import sys
from pathlib import Path


def test_imports_point_one_way():
    # In a process of its own, since the linter turns off all loggers.
    script = "from importlinter.cli import lint_imports; raise SystemExit(lint_imports(no_cache=True))"
    result = subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[1], capture_output=True)
    assert result.returncode == 0, result.stdout.decode(errors="replace")
