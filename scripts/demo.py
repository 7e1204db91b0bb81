"""Install rcompat into .venv-demo and run the first example. Needs no R."""

import subprocess
import sys

from environment import ROOT, pip_install, python_in

if __name__ == "__main__":
    python = python_in(".venv-demo")
    if not pip_install(python, "."):
        sys.exit("rcompat could not be installed; pip's message is above.")
    sys.exit(subprocess.run([python, ROOT / "examples" / "first_analysis.py"]).returncode)
