# shellcheck shell=bash
# Reading a Word file as text.

# long_text: about 300 pages of Markdown, 120,000 words with headings, lists and emphasis.
long_text() {
    python3 - <<'END'
import random
rng = random.Random(1)
vocabulary = ["".join(rng.choices("abcdeghilmnoprstu", k=rng.randint(2, 10))) for _ in range(5000)]
def words(count):
    return " ".join(rng.choices(vocabulary, k=count))
for section in range(200):
    print(f"# {words(4)}\n")
    for _ in range(7):
        print(f"{words(30)} **{words(3)}** {words(25)} *{words(2)}* {words(20)}.\n")
    print("".join(f"- {words(12)}\n" for _ in range(3)))
END
}

bench_reading() {
    heading "Read a Word file of 300 pages"
    mkdir p
    long_text | pandoc -o p/long.docx
    quietly "${sheaf:?}" create p -o a.jcf
    for _ in $(seq "${runs:?}"); do
        timed sheaf "$sheaf" cat a.jcf long.docx --readable
        timed pandoc pandoc p/long.docx -t markdown
    done
    show sheaf pandoc
    against sheaf pandoc 0.1
}
