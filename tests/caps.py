"""The real command on a machine with little memory, time, disk or rights."""

import ctypes
import os
import subprocess
import sys

import pytest

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="the caps are set with Linux's own calls")


def capped(*arguments, memory=None, seconds=None, file_size=None):
    """Caps are in bytes and processor seconds. File permissions bind the command, also when it runs as root."""
    import resource

    prctl = ctypes.CDLL(None).prctl

    def restrict():
        caps = {resource.RLIMIT_DATA: memory, resource.RLIMIT_CPU: seconds, resource.RLIMIT_FSIZE: file_size}
        for kind, most in caps.items():
            if most is not None:
                resource.setrlimit(kind, (most, most))
        prctl(24, 1, 0, 0, 0)  # PR_CAPBSET_DROP, CAP_DAC_OVERRIDE

    result = subprocess.run(
        [sys.executable, "-B", "-m", "alignment", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        preexec_fn=restrict,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        check=False,
    )
    assert "Traceback" not in result.stderr, result.stderr
    return result
