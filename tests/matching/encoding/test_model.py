import shutil
import subprocess
import sys

import numpy as np
import pytest

from alignment.matching.encoding import model
from alignment.matching.encoding.encoder import DEFAULT_MODEL, Encoder
from alignment.matching.options import MatchOptions
from alignment.tasks import doctor, matching
from tests.support import tree

TEXTS = ["fibula", "a long belt of leather with a buckle", "Amboss"]


@pytest.fixture(scope="module")
def transformer():
    return model.load(DEFAULT_MODEL).transformer


def test_the_direct_way_gives_the_librarys_vectors(transformer):
    direct = model.direct(DEFAULT_MODEL, model.unit(transformer.encode(list(model.PROBES))))
    texts = [*TEXTS, "", "Fibel", "  İznik—ware ", *(f"bead {number}" for number in range(150))]
    expected = transformer.encode(texts)
    assert np.allclose(direct.vectors(texts, threads=2), expected, atol=1e-4)
    rough = direct.vectors(TEXTS, rough=True)
    assert not np.allclose(rough, expected[:3], atol=1e-4)
    assert (model.unit(rough) * model.unit(expected[:3])).sum(axis=1).min() > 0.999


def test_the_direct_way_also_works_where_pytorch_has_no_onednn(transformer, monkeypatch):
    monkeypatch.setattr("torch.ops.mkldnn", None)
    direct = model.direct(DEFAULT_MODEL, model.unit(transformer.encode(list(model.PROBES))))
    assert np.allclose(direct.vectors(TEXTS), transformer.encode(TEXTS), atol=1e-4)


def test_a_model_with_a_prompt_is_left_to_the_library(transformer):
    prompted = transformer.encode(list(model.PROBES), prompt="query: ")
    assert model.direct(DEFAULT_MODEL, model.unit(prompted)) is None


def test_a_second_run_does_without_importing_the_library(tmp_path):
    code = (
        "import pathlib, sys; from alignment.matching.encoding.encoder import DEFAULT_MODEL, Encoder;"
        "vector = Encoder(DEFAULT_MODEL, pathlib.Path(sys.argv[1])).compute(['fibula']);"
        "print('sentence_transformers' in sys.modules, vector.tobytes().hex())"
    )
    first, second = (subprocess.check_output([sys.executable, "-c", code, tmp_path]).split() for _ in range(2))
    assert (first[0], second[0]) == (b"True", b"False")
    assert first[1] == second[1]


def test_a_model_of_static_embeddings_encodes(tmp_path):
    from sentence_transformers import SentenceTransformer
    from sentence_transformers.sentence_transformer.modules import StaticEmbedding
    from tokenizers import Tokenizer
    from tokenizers.models import WordLevel
    from tokenizers.pre_tokenizers import Whitespace

    words = {word: number for number, word in enumerate(("?", "Amber", "Glass", *TEXTS))}
    tokenizer = Tokenizer(WordLevel(words, "?"))
    tokenizer.pre_tokenizer = Whitespace()
    SentenceTransformer(modules=[StaticEmbedding(tokenizer, embedding_dim=8)]).save(
        str(tmp_path / "static"), create_model_card=False
    )
    assert Encoder(str(tmp_path / "static"), tmp_path).encode(TEXTS).shape == (3, 8)


def test_a_half_downloaded_model_is_completed(transformer, tmp_path, monkeypatch):
    whole = model.local_copy(DEFAULT_MODEL).parents[1]
    half = shutil.copytree(whole, tmp_path / whole.name, symlinks=True, ignore=shutil.ignore_patterns("blobs"))
    (half / "blobs").mkdir()
    for blob in (whole / "blobs").iterdir():
        (half / "blobs" / blob.name).symlink_to(blob)
    (pooling,) = half.glob("snapshots/*/1_Pooling/config.json")
    pooling.unlink()
    monkeypatch.setenv("SENTENCE_TRANSFORMERS_HOME", str(tmp_path))
    assert np.allclose(model.load(DEFAULT_MODEL).vectors(TEXTS), transformer.encode(TEXTS), atol=1e-3)
    assert pooling.exists()


def test_without_pytorch_matching_runs_and_says_so(small_aat, monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    monkeypatch.setenv("ALIGN_MODEL", "not-loaded-yet")
    small_aat.library.save(tree("forge", {"anvil": None}))
    matched = matching.match(small_aat, "forge", options=MatchOptions())
    assert any("torch is not installed" in str(each) for each in matched.notices)
    assert matched.review.results.best("http://example.org/forge/anvil")[0].endswith("300023119")
    items = {each.subject: str(each.detail) for each in doctor.examine(small_aat)}
    assert "torch is not installed" in items["Embedding model"]
    assert "PyTorch" not in items["Program"]
