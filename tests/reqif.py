"""Small ReqIF documents. An attribute or a type that has no name goes by its identifier."""


def item(name, kind="req", **values):
    parts = "".join(
        f"<ATTRIBUTE-VALUE-XHTML><THE-VALUE><x:div>{value}</x:div></THE-VALUE>"
        f"<DEFINITION><ATTRIBUTE-DEFINITION-XHTML-REF>{attribute}</ATTRIBUTE-DEFINITION-XHTML-REF>"
        "</DEFINITION></ATTRIBUTE-VALUE-XHTML>"
        if attribute == "text" or "<x:" in value
        else f'<ATTRIBUTE-VALUE-STRING THE-VALUE="{value}"><DEFINITION><REF> {attribute} </REF>'
        "</DEFINITION></ATTRIBUTE-VALUE-STRING>"
        for attribute, value in values.items()
    )
    inside = f"<VALUES>{parts}</VALUES><TYPE><REF>{kind}</REF></TYPE>"
    return f'<SPEC-OBJECT IDENTIFIER="{name}">{inside}</SPEC-OBJECT>'


def node(name, *children, in_table=False):
    inside = f"<OBJECT><REF>{name}</REF></OBJECT><CHILDREN>{''.join(children)}</CHILDREN>"
    return f"<SPEC-HIERARCHY IS-TABLE-INTERNAL='{str(in_table).lower()}'>{inside}</SPEC-HIERARCHY>"


def relation(start, end, kind="rel"):
    ends = f"<SOURCE><REF>{start}</REF></SOURCE><TARGET><REF>{end}</REF></TARGET>"
    return f"<SPEC-RELATION><TYPE><REF>{kind}</REF></TYPE>{ends}</SPEC-RELATION>"


def module(name, *nodes):
    return f'<SPECIFICATION LONG-NAME="{name}">{"".join(nodes)}</SPECIFICATION>'


def reqif(*parts):
    """Each part is on its own line, from line 2."""
    names = {
        "id": "ReqIF.ForeignID", "text": "ReqIF.Text", "title": "ReqIF.ChapterName",
        "gone": "ReqIF.ForeignDeleted", "state": "Status", "req": "Requirement", "head": "Heading",
        "rel": "refines", "has": "has", "needs": "needs",
        "See also": "See also", "Parent": "Parent",
    }  # fmt: skip
    kinds = "".join(f'<KIND IDENTIFIER="{id}" LONG-NAME="{name}"/>' for id, name in names.items())
    spaces = 'xmlns="urn:reqif" xmlns:x="http://www.w3.org/1999/xhtml"'
    return "\n".join([f"<REQ-IF {spaces}>{kinds}", *parts, "</REQ-IF>"])


DOCUMENT = reqif(
    item("a", id="007", text="Top.", state="Approved"),
    item("b", title="Only a heading"),
    item("c", id="1.10", text="Child.", state="Draft"),
    item("d", "head", id="H", text="A heading with text."),
    item("e", id="E", text="Old.", gone="true"),
    item("f", id="F", text=" "),
    item("g", text="No id.", state="Approved"),
    node("a", node("b", node("c"))),
    relation("g", "a"),
    relation("c", "outside"),
)
