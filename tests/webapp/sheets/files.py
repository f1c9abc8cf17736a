"""Made-up rosters, saved by other programs than the ones under test."""

import io
import zipfile

import openpyxl
import xlsxwriter
import xlwt

ID = "999999199001011238"
HEADER = ["县", "乡镇", "村", "组", "门牌号", "户主", "联系电话", "身份证号", "户编号"]
ROWS = [
    ["示例县", "示例镇", "测试村", "1", "3-12", "张三", "13800000001", ID, "007"],
    ["示例县", "示例镇", "测试村", "2", "14", "李四", "13800000002", "11010519491231002X", "008"],
]


def text(rows, delimiter=","):
    return "".join(delimiter.join(row) + "\r\n" for row in rows)


def html(rows):
    body = "".join("<tr>" + "".join(f"<td><b>{cell}</b>&nbsp;</td>" for cell in row) for row in rows)
    return f"<html><style>td {{}}</style><table>{body}</table></html>"


def xml_2003(rows):
    cells = ("".join(f'<Cell><Data ss:Type="String">{cell}</Data></Cell>' for cell in row) for row in rows)
    body = "".join(f"<Row>{row}</Row>" for row in cells)
    return f'<?xml version="1.0"?><Workbook><Worksheet><Table>{body}</Table></Worksheet></Workbook>'


def xlsx(rows, edit=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if edit:
        edit(book.active)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def xls(rows, edit=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("名册", cell_overwrite_ok=True)
    for at, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(at, column, cell)
    if edit:
        edit(sheet)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def with_sheet_xml(xml):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx([]))) as old, zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, xml if name.endswith("sheet1.xml") else old.read(name))
    return saved.getvalue()


def with_rows_xml(rows):
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return with_sheet_xml(f'<worksheet xmlns="{space}"><sheetData>{rows}</sheetData></worksheet>')


def zipped(parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def unworked(rows):
    """As a program saves it that cannot work formulas out: each holds 0."""
    with xlsxwriter.Workbook(saved := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    return saved.getvalue()


def sheets(**tables):
    def add(first):
        for name, rows in tables.items():
            sheet = first.parent.create_sheet(name)
            for row in rows:
                sheet.append(row)

    return xlsx([], add)


def changed(row, **cells):
    names = ["county", "township", "village", "group", "door", "householder", "phone", "id_number", "code"]
    return list((dict(zip(names, row, strict=True)) | cells).values())
