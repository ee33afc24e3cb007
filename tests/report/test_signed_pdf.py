"""The PDF's signature fields, and what `verify` makes of a PDF that was appended to."""

import datetime
import io
import shutil
from functools import cache

import pypdf
import pytest
from asn1crypto import keys, x509
from cryptography import x509 as certificates
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps
from pyhanko.sign.validation import DocumentSecurityStore
from pyhanko_certvalidator.registry import SimpleCertificateStore

import evidence
from evidence.reading import signed_pdf
from evidence.report import parts
from evidence.storage.shipped import sha256
from tests.support import edit, write_package

NAME = generic.pdf_name


@cache
def identity(name):
    key = rsa.generate_private_key(65537, 2048)
    subject = certificates.Name.from_rfc4514_string(f"CN={name}")
    years = (datetime.datetime(2020, 1, 1), datetime.datetime(2099, 1, 1))
    builder = certificates.CertificateBuilder(subject, subject, key.public_key(), 1, *years)
    der = serialization.Encoding.DER
    private = key.private_bytes(
        der, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    certificate = builder.sign(key, hashes.SHA256()).public_bytes(der)
    return x509.Certificate.load(certificate), keys.PrivateKeyInfo.load(private)


def signed(content, field, name="Checker", change=None, box=None, **settings):
    """`change` is made in the same revision as the signature."""
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    if change:
        change(writer)
    signer = signers.SimpleSigner(*identity(name), SimpleCertificateStore())
    new_field = fields.SigFieldSpec(field, box=box) if box else None
    about = signers.PdfSignatureMetadata(field_name=field, **settings)
    return signers.sign_pdf(writer, about, signer, new_field_spec=new_field).getvalue()


def changed(content, change):
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    change(writer)
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def page_of(writer, number=1):
    reference, _ = writer.find_page_for_modification(number)
    writer.mark_update(reference)
    return reference.get_object()


def rotate(writer):
    page_of(writer)["/Rotate"] = generic.NumberObject(90)


def rewrite(writer):
    reference, _ = writer.find_page_for_modification(1)
    content = reference.get_object().raw_get("/Contents")
    writer.objects[0, content.idnum] = generic.StreamObject(stream_data=b"0 0 600 900 re f")


def annotation(writer, **entries):
    rectangle = generic.ArrayObject(map(generic.NumberObject, (0, 0, 600, 800)))
    entries = {NAME(f"/{key}"): value for key, value in entries.items()}
    reference = writer.add_object(generic.DictionaryObject({NAME("/Rect"): rectangle} | entries))
    page_of(writer, 0)["/Annots"].append(reference)
    return reference


def annotate(writer):
    annotation(writer, Subtype=NAME("/FreeText"), Contents=generic.pdf_string("Compliant"))


def fill_text(writer):
    text = generic.pdf_string("Compliant")
    field = annotation(writer, Subtype=NAME("/Widget"), FT=NAME("/Tx"), T=text, V=text)
    writer.root["/AcroForm"]["/Fields"].append(field)
    writer.update_container(writer.root["/AcroForm"])


def cover_with_empty_field(writer):
    fields.append_signature_field(writer, fields.SigFieldSpec("large", box=(0, 0, 600, 800)))


def last_field(writer):
    field = writer.root["/AcroForm"]["/Fields"][2]
    writer.update_container(field)
    return field


def enlarge_field(writer):
    last_field(writer)["/Rect"] = generic.ArrayObject(map(generic.NumberObject, (0, 0, 600, 800)))


def paint_empty_field(writer):
    blank = writer.root["/AcroForm"]["/Fields"][2]["/AP"].raw_get("/N")
    writer.objects[0, blank.idnum] = generic.StreamObject(stream_data=b"0 0 9 9 re f")


def add_action(writer):
    writer.root["/OpenAction"] = generic.DictionaryObject({NAME("/S"): NAME("/Named")})
    writer.update_root()


def claim_compliance(writer):
    reference = writer.root.raw_get("/Metadata")
    stream = reference.get_object()
    text = stream.data.replace(b"evidence-unmet-1", b"evidence-unmet-0")
    assert text != stream.data
    kind = {NAME("/Type"): NAME("/Metadata"), NAME("/Subtype"): NAME("/XML")}
    writer.objects[0, reference.idnum] = generic.StreamObject(kind, stream_data=text)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("signed")
    write_package(folder / "package", "requirements: [{id: R-1, text: It shall fly.}]")
    evidence.build(folder / "package", folder / "out")
    assert not (folder / "out" / "report.docx").exists()
    return folder


@pytest.fixture(scope="module")
def built(source):
    return (source / "out" / "report.pdf").read_bytes()


@pytest.fixture(scope="module")
def once(built):
    return signed(built, "prepared", "Author")


@pytest.fixture
def report(source, tmp_path):
    shutil.copytree(source, tmp_path, dirs_exist_ok=True)
    return tmp_path / "out" / "report.pdf"


def assert_fields_lie_on_their_lines(content):
    reader = pypdf.PdfReader(io.BytesIO(content))
    places = {}

    def note(text, page, line, *_):
        x, y = line[4] * page[0] + page[4], line[5] * page[3] + page[5]
        places[text.strip().lower()] = (x, y)

    reader.pages[0].extract_text(visitor_text=note)
    widgets = [field.get_object() for field in reader.root_object["/AcroForm"]["/Fields"]]
    assert [widget["/T"] for widget in widgets] == ["prepared", "checked", "approved"]
    for widget in widgets:
        left, bottom, right, top = widget["/Rect"]
        assert bottom < next(y for text, (_, y) in places.items() if text == widget["/T"]) < top
        assert 250 < left < right < 460
        assert widget.indirect_reference in reader.pages[0]["/Annots"]
        # ISO 19005-3 asks that an annotation is printed, and has only a normal appearance.
        assert (widget["/FT"], widget["/F"], list(widget["/AP"])) == ("/Sig", 4, ["/N"])
        assert "/V" not in widget
    assert reader.xmp_metadata.pdfaid_part == "3"


def test_the_signature_lines_are_empty_fields(built):
    assert_fields_lie_on_their_lines(built)


def test_they_are_so_in_a_report_that_is_laid_out_in_halves(source, built, tmp_path, monkeypatch):
    monkeypatch.setattr(parts, "LEAST_TAGS", 0)
    evidence.build(source / "package", tmp_path, formats=["pdf"], cache=False)
    in_halves = (tmp_path / "report.pdf").read_bytes()
    assert in_halves != built
    assert_fields_lie_on_their_lines(in_halves)
    assert signed_pdf.examine(signed(in_halves, "checked"), sha256(in_halves)).signatures


def test_verify_says_who_signed_and_claims_no_trust(cli, report, once):
    report.write_bytes(signed(once, "checked"))
    printed = cli("verify", "out", "--package", "package").out
    assert "untouched but for signatures" in printed
    fingerprint = sha256(identity("Author")[0].dump())
    assert f"'prepared' in the name of 'Author' (certificate SHA-256 {fingerprint})" in printed
    assert "report.pdf is signed as 'checked' in the name of 'Checker'" in printed
    assert "can be trusted was not checked" in printed


def test_certifying_hidden_signatures_time_stamps_and_stored_certificates_pass(built):
    content = signed(signed(built, "prepared", certify=True), "hidden")
    clock = timestamps.DummyTimeStamper(*identity("Clock"))
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    stream = signers.PdfTimeStamper(clock).timestamp_pdf(writer, "sha256")
    DocumentSecurityStore.add_dss(stream, None, certs=[identity("Clock")[0]])
    examined = signed_pdf.examine(stream.getvalue(), sha256(built))
    assert examined.fault == ""
    assert [sentence.split(" in the name")[0] for sentence in examined.signatures] == [
        "is signed as 'prepared'", "is signed as 'hidden'", "has a time stamp",
    ]  # fmt: skip


CHANGES = [
    rotate, rewrite, annotate, fill_text, cover_with_empty_field, enlarge_field, paint_empty_field,
    add_action, claim_compliance,
]  # fmt: skip


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("when", ["before", "with", "between", "after"])
def test_any_other_change_fails(built, once, change, when):
    content = {
        "before": lambda: signed(changed(built, change), "prepared"),
        "with": lambda: signed(built, "prepared", change=change),
        "between": lambda: signed(changed(once, change), "checked"),
        "after": lambda: changed(once, change),
    }[when]()
    examined = signed_pdf.examine(content, sha256(built))
    assert examined.fault.startswith("has changed: ")
    assert "cannot be read" not in examined.fault
    assert examined.signatures == []


def test_a_page_cannot_be_changed_as_if_it_stored_certificates(built, once):
    def name_content(writer):
        content = writer.find_page_for_modification(1)[0].get_object().raw_get("/Contents")
        writer.root["/DSS"] = generic.DictionaryObject({NAME("/Certs"): content})
        writer.update_root()

    assert signed_pdf.examine(changed(changed(once, name_content), rewrite), sha256(built)).fault


def test_a_signature_that_covers_the_page_fails(cli, report, once):
    report.write_bytes(signed(once, "large", box=(0, 0, 600, 800)))
    assert "outside the signature fields" in cli("verify", "out", code=1).err


def test_loose_bytes_and_damage_fail(built, once):
    end = once[once.rindex(b"startxref") :]
    at = once.rindex(b"/M (") + len(b"/M (")
    damaged = [
        once + b"more",
        once + b"9 0 obj null endobj\n" + end,
        once + built,
        built + once,
        once[:at] + b"1" + once[at + 1 :],
        once[:-200],
        signed(built + b"% words\n" + built[built.rindex(b"startxref") :], "checked"),
        built + b"\n",
        built + b"/ByteRange [0 1 2 3]",
    ]
    for number, content in enumerate(damaged):
        assert signed_pdf.examine(content, sha256(built)).fault.startswith("has changed"), number
    assert signed_pdf.examine(once.replace(b"%PDF-1.7", b"%PDF-1.6"), sha256(built)).fault


def test_without_the_extra_verify_fails_and_says_how_to_get_it(cli, report, once, monkeypatch):
    report.write_bytes(once)
    monkeypatch.setattr(signed_pdf, "find_spec", lambda name: None)
    printed = cli("verify", "out", code=1).err
    assert "holds the built PDF intact, but something was appended" in printed
    assert "pip install '.[signatures]'" in printed


def test_a_build_never_destroys_a_signed_pdf(cli, report, once, tmp_path):
    report.write_bytes(once)
    build = ("build", "package", "--out", "out", "--format")
    assert "Kept out/report.pdf" in cli(*build, "pdf").out
    assert cli(*build, "xlsx").err == ""
    assert "Author" in cli("verify", "out").out
    manifest = (tmp_path / "out" / "manifest.json").read_bytes()
    edit(tmp_path / "package" / "package.yaml", "fly", "land")
    assert "it has been signed, and this build would replace it" in cli(*build, "pdf", code=2).err
    assert (report.read_bytes(), (tmp_path / "out" / "manifest.json").read_bytes()) == (
        once,
        manifest,
    )
