"""A stand-in for Rscript that replays what a real R answered, for platforms that have no R.

`python -m tests.platforms.stand_in` records the answers again, with the R on the PATH.
"""

import base64
import gzip
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RECORDED = Path(__file__).parents[1] / "data" / "stand-in.json.gz"
ANALYSIS = """\
x <- matrix(c(12, 5, 7, 16), 2, dimnames = list(c("Å", "ü"), c("yes", "no")))
chisq.test(x)
fisher.test(x)
t.test(c(1.2, 3.4, 2.2, 5.1), c(4.4, 6.1, 5.9, 8.3))
"""
COUNTS = [[12, 7], [5, 16]]
# A script with this text hangs after its calls, beside a child that keeps a file growing.
HANGS = "# hangs"
_REPLAYING = f"import runpy\nrunpy.run_path({__file__!a})['replay']()\n"
_BEATING = """
import time
for _ in range(1200):
    with open("beats", "a") as file:
        file.write(".")
    time.sleep(0.05)
"""


def install(folder, source=_REPLAYING):
    """Make the program Rscript in a folder, and give its path."""
    folder.mkdir(parents=True, exist_ok=True)
    if sys.platform == "win32":
        from distlib.scripts import ScriptMaker

        maker = ScriptMaker(None, str(folder))
        maker.variants, maker.script_template = {""}, source
        return Path(maker.make("Rscript = unused:unused")[0])
    (path := folder / "Rscript").write_text(f"#!{sys.executable}\n{source}")
    path.chmod(0o700)
    return path


def replay():
    records, *replies = map(base64.b64decode, json.loads(gzip.decompress(RECORDED.read_bytes())))
    script = Path(sys.argv[1])
    if script.name == "server.R":
        for reply in replies:
            print("rcompat: ready", flush=True)
            sys.stdin.readline()
            Path(sys.argv[3], "reply").write_bytes(reply)
        print("rcompat: ready", flush=True)
        sys.stdin.read()
        return
    text = script.read_text(encoding="utf-8")
    assert text.startswith(ANALYSIS)
    assert Path(os.environ[os.environ["RCOMPAT_HOOK"]]).name == "capture.R"
    with Path(os.environ["RCOMPAT_FOLDER"], "main.records").open("ab") as file:
        file.write(records)
    if HANGS in text:
        subprocess.Popen([sys.executable, "-c", _BEATING])
        time.sleep(60)


def record():
    import rcompat
    from rcompat._validation.capture.r.running import Run
    from rcompat._validation.capture.scripts import read_script
    from rcompat._validation.r_process import session

    with tempfile.TemporaryDirectory() as name:
        (script := Path(name, "analysis.R")).write_text(ANALYSIS, encoding="utf-8")
        run = Run(read_script(script), "Rscript", Path(name), False, "save")
        list(run.calls())
        assert not run.failure()
        answers = [Path(name, "main.records").read_bytes()]
    unserialise = session.unserialise
    session.unserialise = lambda reply: answers.append(reply) or unserialise(reply)
    assert rcompat.verify(rcompat.chisq_test(COUNTS)).ok
    texts = [base64.b64encode(answer).decode() for answer in answers]
    RECORDED.write_bytes(gzip.compress(json.dumps(texts).encode(), mtime=0))


if __name__ == "__main__":
    record()
