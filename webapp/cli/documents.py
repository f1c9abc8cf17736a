"""Commands that write files for people: the examples, the report and the phone app."""

import json
from pathlib import Path

import click

from webapp.cli import options
from webapp.cli.files import explained, survey_bytes, write_document, writing
from webapp.cli.terminal import FAILED, chosen_language, complain, progress_shown, say, warn, words


def example_files() -> dict[str, bytes]:
    from rules.examples import every_example

    return {
        f"{example.id}.json": (json.dumps(example.survey(), ensure_ascii=False, indent=2) + "\n").encode()
        for example in every_example()
    }


@click.command()
@click.argument("folder", metavar="DIR", type=options.FOLDER)
@options.overwrite
@options.lang
def examples(folder: Path, overwrite: bool) -> None:
    """Write the made-up example surveys, one JSON file each."""
    from rules.engine import Text
    from webapp.errors import Refused

    wanted = {folder / name: content for name, content in example_files().items()}
    with explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
        edited = [path for path, content in wanted.items() if path.exists() and path.read_bytes() != content]
    if edited and not overwrite:
        why = Text(
            "{path} 已存在且内容不同。请换一个文件夹，或加上 --overwrite。",
            "{path} exists and differs from the example. Choose another folder, or add --overwrite.",
        )
        raise Refused(why.format(path=edited[0]))
    for path, content in wanted.items():
        with writing(path, public=True) as file:
            file.write(content)
        say(str(path))


@click.command()
@click.argument("file", type=options.FILE)
@click.option(
    "-o", "--output", "out", type=options.FILE, required=True, metavar="OUT", help="A .docx, .pdf or .html file."
)
@options.lang
@click.pass_context
def report(ctx: click.Context, file: Path, out: Path) -> None:
    """Write a survey file's report, as an unsigned draft. It is in Chinese unless --lang says otherwise."""
    from rules.engine import Text
    from webapp.data.survey_file import read_survey
    from webapp.errors import Refused
    from webapp.reports.document import draft

    kind = out.suffix.lower()
    if kind not in (".pdf", ".docx", ".html", ".htm"):
        why = Text(
            "{out}：报告的文件名须以 .docx、.pdf 或 .html 结尾。",
            "{out}: A report's name must end in .docx, .pdf or .html.",
        )
        raise Refused(why.format(out=out))
    try:
        survey = read_survey(survey_bytes(file))
    except Refused as error:
        complain(error, file)
        ctx.exit(FAILED)
    with progress_shown():
        html = draft(survey, chosen_language() or "zh").html
        content = _pdf(html) if kind == ".pdf" else _word(html) if kind == ".docx" else html.encode()
    write_document(out, content, inputs=[file])
    say(words("已写入 {out}", "Wrote {out}", out=out))


@click.command("phone-site")
@click.argument("folder", metavar="DIR", type=options.FOLDER)
@options.lang
def phone_site(folder: Path) -> None:
    """Write or update the phone app, as files for any HTTPS host."""
    from webapp.hosts.phone_site.folder import write_site

    with explained(folder):
        write_site(folder)
    say(
        words(
            "已写入 {folder}。请放到一个今后不再更改的 HTTPS 地址：手机上的记录是跟着地址走的。",
            "Wrote {folder}. Publish it at an HTTPS address that will never change: phones keep their records by address.",
            folder=folder,
        )
    )


def _word(html: str) -> bytes:
    from webapp.convert.word import render_word

    return render_word(html, {})


def _pdf(html: str) -> bytes:
    from rules.engine import Text
    from webapp.convert.pdf import render_pdf, unprintable
    from webapp.errors import PdfUnavailable, Refused
    from webapp.lettering import no_font_for

    if lacking := unprintable(html):
        warn(no_font_for(lacking))
    try:
        return render_pdf(html, {})
    except PdfUnavailable as error:
        if error.code == "no_pango":
            why = Text("生成 PDF 需要 Pango，安装方法见 {page}", "Making a PDF needs Pango. To install it, see {page}")
        else:
            why = Text("未能生成 PDF：{detail}", "The PDF could not be made: {detail}")
        instead = Text(
            "也可以用 -o report.html 写成网页，再用浏览器打印。",
            "Or write the report with -o report.html, and print that from a browser.",
        )
        cause = why.format(page=error.install_page, detail=error.detail)
        raise Refused(Text.same("\n").join([cause, instead])) from error
