"""The peers' own tests, fetched when this runs, with our modules in their place."""

import io
import os
import re
import subprocess
import sys
import tarfile
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import urlopen

import pytest
import zfec

STAND_IN = """
import importlib, sys
sys.modules["{0}"] = importlib.import_module("ecc_codes.{0}")
"""


def source_tests(package, version):
    index = os.environ.get("PIP_INDEX_URL", "https://pypi.org/simple").rstrip("/") + f"/{package}/"
    links = re.findall('href="([^"]+)"', urlopen(index, timeout=60).read().decode())
    link = next(link for link in links if f"{package}-{version}.tar.gz" in link)
    with tarfile.open(
        fileobj=io.BytesIO(urlopen(urljoin(index, link), timeout=60).read())
    ) as sdist:
        tests = [
            name for name in sdist.getnames() if re.search(r"/tests/test_(?!creed).*py$", name)
        ]
        return {Path(name).name: sdist.extractfile(name).read() for name in tests}


def passing(folder, selection):
    command = [sys.executable, "-m", "pytest", "-q", "-rp", "--tb=short", "-k", selection]
    report = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False).stdout
    return set(re.findall(r"^PASSED (\S+)", report, re.MULTILINE)), report


@pytest.mark.parametrize("package, least", [("reedsolo", 24), ("bchlib", 4), ("zfec", 11)])
def test_what_passes_with_the_peer_passes_with_ours(package, least, tmp_path):
    if package == "zfec":
        tests = {"test_zfec.py": (Path(zfec.__file__).parent / "test/test_zfec.py").read_bytes()}
    else:
        tests = source_tests(package, {"reedsolo": "2.1.1b1", "bchlib": "2.1.3"}[package])
    for name, source in tests.items():
        (tmp_path / name).write_bytes(source)
    # These test zfec's files, its command and its C code.
    selection = "not FileFec and not Cmdline and not agl_c"
    expected, _ = passing(tmp_path, selection)
    (tmp_path / "conftest.py").write_text(STAND_IN.format(package))
    actual, report = passing(tmp_path, selection)
    assert len(expected) >= least and expected <= actual, report
