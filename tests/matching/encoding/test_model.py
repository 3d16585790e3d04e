import shutil
import sys

import numpy as np
import pytest

from alignment.matching.encoding import model
from alignment.matching.encoding.encoder import DEFAULT_MODEL, Encoder
from alignment.matching.options import MatchOptions
from alignment.tasks import doctor, matching
from tests.support import tree

TEXTS = ["fibula", "a long belt of leather with a buckle", "Amboss"]


@pytest.fixture
def transformer(tmp_path):
    return Encoder(DEFAULT_MODEL, tmp_path).load().transformer


def test_our_batches_give_the_librarys_vectors_and_a_prompt_is_kept(transformer, monkeypatch):
    plain = model.Model(transformer)
    without = transformer.encode(TEXTS)
    assert plain.plain
    assert np.allclose(plain.vectors(TEXTS), without, atol=1e-3)
    monkeypatch.setattr(transformer, "prompts", {"query": "query: "})
    monkeypatch.setattr(transformer, "default_prompt_name", "query")
    prompted = model.Model(transformer).vectors(TEXTS)
    assert np.allclose(prompted, transformer.encode(TEXTS), atol=1e-3)
    assert not np.allclose(prompted, without, atol=1e-2)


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
