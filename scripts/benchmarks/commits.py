"""Grows a small code project in the folder p: usage: commits.py COUNT SOURCES COMMAND...

Each commit inserts, rewrites and removes a few lines in a few files, with lines from the Python
files under SOURCES. COMMAND runs after each, with the commit's message as its last argument.
"""
import pathlib
import random
import subprocess
import sys

count, sources, command = int(sys.argv[1]), pathlib.Path(sys.argv[2]), sys.argv[3:]
rng = random.Random(1)
lines = [line for path in sorted(sources.rglob("*.py")) for line in path.read_text().splitlines(True)]
remarks = [line.strip("# \n") for line in lines if line.lstrip().startswith("# ")]
files = {}


def passage(most):
    start = rng.randrange(len(lines))
    return lines[start : start + rng.randint(1, most)]


def edit(text):
    for _ in range(rng.randint(1, 3)):
        at, kind = rng.randrange(len(text) + 1), rng.random()
        if kind < 0.35:
            text[at:at] = passage(10)
        elif kind < 0.8:
            text[at : at + rng.randint(1, 4)] = passage(4)
        else:
            del text[at : at + rng.randint(1, 10)]


for _ in range(count):
    touched = rng.sample(sorted(files), min(len(files), rng.choice((1, 1, 1, 2, 2, 3, 5, 10))))
    for name in touched:
        edit(files[name])
    if not files or rng.random() < 0.07:
        touched.append(f"p/src/part_{len(files) % 5}/module_{len(files)}.py")
        files[touched[-1]] = passage(200)
    for name in touched:
        pathlib.Path(name).parent.mkdir(parents=True, exist_ok=True)
        pathlib.Path(name).write_text("".join(files[name]))
    subprocess.run([*command, rng.choice(remarks)], check=True)
