"""Writes the drafts of a thesis as Word saves them: usage: theses.py SEED DRAFTS MEGABYTES FOLDER.

A sitting adds paragraphs, rewrites and cuts others, moves a passage, or adds a figure. As in Word,
each edited paragraph gets the sitting's revision id, and the parts are deflated afresh.
"""
import pathlib
import random
import sys
import zipfile

seed, drafts, megabytes = map(int, sys.argv[1:4])
folder = pathlib.Path(sys.argv[4])
rng = random.Random(seed)
syllables = [start + vowel + end for start in "bcdfglmnprstv" for vowel in "aeiou" for end in ("", "n", "r", "s")]
words = ["".join(rng.choices(syllables, k=rng.randint(1, 4))) for _ in range(6000)]
weights = [1 / rank for rank in range(1, len(words) + 1)]


def sentence():
    return " ".join(rng.choices(words, weights, k=rng.randint(8, 30))).capitalize() + ". "


def paragraph(sitting):
    return {"id": rng.getrandbits(31), "runs": [(sitting, sentence()) for _ in range(rng.randint(2, 8))]}


def figure():
    return rng.randbytes(rng.randint(30_000, 200_000))


def edit(text, figures, sitting):
    at = rng.randrange(len(text))
    text[at:at] = [paragraph(sitting) for _ in range(rng.randint(0, 15))]
    for changed in rng.sample(text, rng.randint(3, 40)):
        changed["runs"][rng.randrange(len(changed["runs"]))] = (sitting, sentence())
    at = rng.randrange(len(text))
    cut = text[at : at + rng.randint(0, 6)]
    del text[at : at + len(cut)]
    if rng.random() < 0.3:
        at = rng.randrange(len(text))
        text[at:at] = cut
    if rng.random() < 0.15:
        figures.insert(rng.randrange(len(figures)), figure())
    if rng.random() < 0.1:
        figures[rng.randrange(len(figures))] = figure()


def body(text):
    style = '<w:rPr><w:rFonts w:ascii="Cambria" w:hAnsi="Cambria"/><w:sz w:val="24"/><w:lang w:val="en-GB"/></w:rPr>'
    for each in text:
        yield f'<w:p w14:paraId="{each["id"]:08X}"><w:pPr><w:spacing w:line="360"/><w:jc w:val="both"/></w:pPr>'
        for sitting, run in each["runs"]:
            yield f'<w:r w:rsidR="{sitting:08X}">{style}<w:t xml:space="preserve">{run}</w:t></w:r>'
        yield "</w:p>"


def save(path, text, figures, sittings):
    with zipfile.ZipFile(path, "w") as package:
        def add(name, data, method=zipfile.ZIP_DEFLATED):
            package.writestr(zipfile.ZipInfo(name), data, method, 1)

        add("word/document.xml", f"<w:document><w:body>{''.join(body(text))}</w:body></w:document>")
        for number, picture in enumerate(figures, 1):
            add(f"word/media/image{number}.png", picture, zipfile.ZIP_STORED)
        add("word/settings.xml", "".join(f'<w:rsid w:val="{sitting:08X}"/>' for sitting in sorted(sittings)))
        add("docProps/core.xml", f"<cp:revision>{len(sittings)}</cp:revision>")


sittings = [rng.getrandbits(24)]
text, figures = [paragraph(sittings[0]) for _ in range(600 * megabytes)], [figure() for _ in range(8 * megabytes)]
folder.mkdir(parents=True)
for draft in range(drafts):
    save(folder / f"{draft:03}.docx", text, figures, sittings)
    sittings.append(rng.getrandbits(24))
    edit(text, figures, sittings[-1])
