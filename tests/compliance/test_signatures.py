"""Reviews and manifests that are signed with real keys. `ssh-keygen` is the peer."""

import json
import subprocess
import textwrap

import pytest
import yaml

import evidence
from tests.support import edit, write_package

NAME = "김 검토"


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    for name, kind in (("own", "ed25519"), ("other", "ecdsa")):
        subprocess.run(["ssh-keygen", "-q", "-t", kind, "-N", "", "-f", folder / name], check=True)
    own, other = ((folder / f"{name}.pub").read_text().strip() for name in ("own", "other"))
    (folder / "signers").write_bytes(f'\ufeff"{NAME}" {own}\r\nOther {other}\r\n'.encode())
    return folder


@pytest.fixture
def package(tmp_path):
    return write_package(
        tmp_path / "p", "requirements: [{id: R, text: t, evidence: d}]", {"d": "d"}
    )


def state(package, signers=None):
    requirement = evidence.check(package, signers=signers)["requirements"]["R"]
    return requirement["status"], requirement["reviews"][-1]["signature"]


@pytest.mark.parametrize(
    ("key", "with_list", "without"),
    [("own", ("compliant", "verified"), ("compliant", "not checked")),
     ("other", ("open", "unknown key"), ("compliant", "not checked")),
     (None, ("open", "unsigned"), ("compliant", "unsigned"))],
)  # fmt: skip
def test_only_the_key_of_that_name_shows_compliance(key, with_list, without, cli, keys, package):
    signing = ["--key", keys / key] if key else []
    cli("review", package, "R", "--by", NAME, "--note", " Line one\nand: two ", *signing)
    reviews = package / "reviews.yaml"
    reviews.write_bytes(reviews.read_bytes().replace(b"\n", b"\r\n"))
    assert state(package, keys / "signers") == with_list
    assert state(package) == without


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [("reviews.yaml", "decision: reject", "decision: accept"), ("reviews.yaml", "Too thin", "Fine"),
     ("reviews.yaml", "U1NIU0lH", "AAAA"), ("package.yaml", "T-1", "T-2")],
)  # fmt: skip
def test_any_edit_makes_the_signature_invalid(file, old, new, cli, keys, package):
    cli(
        "review",
        package,
        "R",
        "--by",
        NAME,
        "--reject",
        "--note",
        "Too thin",
        "--key",
        keys / "own",
    )
    cli("review", package, "R", "--by", "Other", "--key", keys / "other")
    edit(package / file, old, new)
    for signers in (None, keys / "signers"):
        requirement = evidence.check(package, signers=signers)["requirements"]["R"]
        assert requirement["status"] != "compliant"
        assert "invalid" in [review["signature"] for review in requirement["reviews"]]


def test_a_rejection_counts_and_only_a_verified_review_answers_it(cli, keys, package):
    signers = keys / "signers"
    cli("review", package, "R", "--by", "Other", "--key", keys / "other")
    cli("review", package, "R", "--by", NAME, "--reject")
    assert state(package, signers)[0] == "not compliant"
    cli(
        "review", package, "R", "--by", "Author", "--overrule", NAME, "--note", "It is thick enough"
    )
    cli("review", package, "R", "--by", NAME)
    assert state(package)[0] == "compliant"
    assert state(package, signers)[0] == "not compliant"
    cli("review", package, "R", "--by", NAME, "--key", keys / "own")
    assert state(package, signers)[0] == "compliant"


def test_the_list_holds_for_cited_packages_and_is_not_lost_in_the_cache(
    cli, keys, package, tmp_path
):
    cli("review", package, "R", "--by", NAME)
    write_package(
        tmp_path, "requirements: [{id: T, text: t, evidence: {package: p, requirement: R}}]"
    )
    build = ("build", ".", "--format", "html", "--out", "out", "--strict")
    cli(*build)
    cli(*build, "--signers", keys / "signers", code=1)
    assert "It is not signed." in (tmp_path / "out/packages/p/report.html").read_text("utf-8")


def test_an_auditor_can_repeat_the_check_as_the_manual_says(cli, keys, package, tmp_path):
    cli("review", package, "R", "--by", "Other", "--key", keys / "other")
    (review,) = yaml.safe_load((package / "reviews.yaml").read_text("utf-8"))["reviews"]
    lines = "\n".join(textwrap.wrap(review.pop("signature"), 70))
    (tmp_path / "sig").write_text(
        f"-----BEGIN SSH SIGNATURE-----\n{lines}\n-----END SSH SIGNATURE-----\n"
    )
    (tmp_path / "list").write_text("Other " + (keys / "other.pub").read_text())
    fields = {"document": "T-1", "note": "", "overrules": []} | review
    done = subprocess.run(
        ["ssh-keygen", "-Y", "verify", "-f", "list", "-I", "Other", "-n", "review@evidence",
         "-s", "sig"],
        input=json.dumps(fields, sort_keys=True, separators=(",", ":")).encode(),
        capture_output=True,
        check=False,
    )  # fmt: skip
    assert done.returncode == 0, done.stderr


def test_the_manifest_is_signed_and_verified(cli, keys, package, tmp_path):
    build = ("build", package, "--format", "xlsx", "--out", "out")
    verify = ("verify", "out", "--signers", keys / "signers")
    cli(*build)
    assert "unsigned" in cli(*verify, code=1).err
    cli(*build, "--key", keys / "own")
    cli(*build)  # the same outputs, so the signature stays
    assert f"verified: {NAME}" in cli(*verify).out
    (tmp_path / "list").write_text("Other " + (keys / "other.pub").read_text())
    assert "unknown key" in cli("verify", "out", "--signers", "list", code=1).err
    edit(tmp_path / "out/manifest.json", '"since": null', '"since":  null')
    assert "invalid" in cli(*verify, code=1).err
    assert "invalid" in cli("verify", "out", code=1).err


def test_bad_keys_and_lists_are_refused_and_nothing_is_written(cli, keys, package, tmp_path):
    assert "cannot sign" in cli("review", package, "R", "--by", "A", "--key", "none", code=2).err
    assert not (package / "reviews.yaml").exists()
    (tmp_path / "list").write_text("# People\nTwo Words " + (keys / "own.pub").read_text())
    assert "list:2: write a name" in cli("check", package, "--signers", "list", code=2).err
    (tmp_path / "list").write_text("#" * 1_000_001)
    assert "1 MB" in cli("check", package, "--signers", "list", code=2).err
