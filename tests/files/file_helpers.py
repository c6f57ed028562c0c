"""Writers of containers, and a short way to state a network's edges."""

import io
import zipfile
from xml.sax.saxutils import escape, quoteattr

OFFICE = "http://schemas.openxmlformats.org"
OPEN = "urn:oasis:names:tc:opendocument:xmlns"


def links(network):
    """Each edge as "one-other", with its weight if it has one."""
    edges = network.to_networkx().edges(data="weight")
    return {"-".join(sorted((i, j))): weight for i, j, weight in edges}


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def xlsx(sheets, shared=()):
    """A sheet is a list of rows, or the XML of its rows."""

    def cell(value):
        if isinstance(value, str):
            return f'<c t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>'
        return f"<c><v>{value}</v></c>"

    def relationship(key, path, kind):
        kind = f"{relation}/relationships/{kind}"
        return f'<Relationship Id="{key}" Target="{path}" Type="{kind}"/>'

    main, relation = f"{OFFICE}/spreadsheetml/2006/main", f"{OFFICE}/officeDocument/2006"
    members, listed, related = {}, "", ""
    for i, (name, rows) in enumerate(sheets.items(), 1):
        if not isinstance(rows, str):
            rows = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
        path = f"worksheets/sheet{i}.xml"
        members[f"xl/{path}"] = (
            f'<worksheet xmlns="{main}"><sheetData>{rows}</sheetData></worksheet>'
        )
        listed += f'<sheet name={quoteattr(name)} sheetId="{i}" r:id="r{i}"/>'
        related += relationship(f"r{i}", path, "worksheet")
    texts = "".join(f"<si><t>{text}</t></si>" for text in shared)
    book = relationship("r", "xl/workbook.xml", "officeDocument")
    return zipped(
        members
        | {
            "_rels/.rels": f"<Relationships>{book}</Relationships>",
            "xl/_rels/workbook.xml.rels": f"<Relationships>{related}</Relationships>",
            "xl/sharedStrings.xml": f'<sst xmlns="{main}">{texts}</sst>',
            "xl/workbook.xml": f'<workbook xmlns="{main}" xmlns:r="{relation}/relationships">'
            f"<sheets>{listed}</sheets></workbook>",
        }
    )


def ods_cell(value, repeats=1):
    opening = f'<table:table-cell table:number-columns-repeated="{repeats}"'
    if value == "":
        return f"{opening}/>"
    if isinstance(value, str):
        text = f"<text:p>{escape(value)}</text:p>"
        return f'{opening} office:value-type="string">{text}</table:table-cell>'
    return f'{opening} office:value-type="float" office:value="{value}"/>'


def ods_row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def ods(sheets):
    """As LibreOffice does, this fills each sheet up with empty rows."""
    tables = ""
    for name, rows in sheets.items():
        if not isinstance(rows, str):
            rows = "".join(ods_row("".join(map(ods_cell, row))) for row in rows)
        rows += ods_row(ods_cell("", 1024), 1_000_000)
        tables += f"<table:table table:name={quoteattr(name)}>{rows}</table:table>"
    spaces = " ".join(
        f'xmlns:{name}="{OPEN}:{name}:1.0"' for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    content = f"<office:document-content {spaces}>{body}</office:document-content>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": content,
        }
    )
