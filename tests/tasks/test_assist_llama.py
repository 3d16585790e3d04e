"""The protocol, against llama.cpp's server with a real model. One so small shows the form, and not the quality."""

import json
import shutil
import socket
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import requests

from alignment.matching.assist import asking, questions
from alignment.matching.assist.client import Client
from alignment.model.errors import AlignmentError
from alignment.tasks import assist, glosses
from tests.support import tree

MODEL, KEY = "HuggingFaceTB/SmolLM2-135M-Instruct", "the-servers-key"
pytestmark = pytest.mark.skipif(not shutil.which("llama-server"), reason="needs llama.cpp's llama-server on the PATH")


def write_gguf(folder, path):
    """The model in llama.cpp's format, which its makers do not publish."""
    import gguf

    config, words, chat = (
        json.loads((folder / f"{name}.json").read_bytes()) for name in ("config", "tokenizer", "tokenizer_config")
    )
    writer = gguf.GGUFWriter(path, "llama")
    writer.add_context_length(config["max_position_embeddings"])
    writer.add_embedding_length(config["hidden_size"])
    writer.add_feed_forward_length(config["intermediate_size"])
    writer.add_block_count(config["num_hidden_layers"])
    writer.add_head_count(config["num_attention_heads"])
    writer.add_head_count_kv(config["num_key_value_heads"])
    writer.add_layer_norm_rms_eps(config["rms_norm_eps"])
    writer.add_rope_freq_base(config["rope_theta"])
    tokens = sorted(words["model"]["vocab"], key=words["model"]["vocab"].get)
    special = {each["content"] for each in words["added_tokens"]}
    writer.add_tokenizer_model("gpt2")
    writer.add_tokenizer_pre("smollm")
    writer.add_token_list(tokens)
    writer.add_token_types([gguf.TokenType.CONTROL if each in special else gguf.TokenType.NORMAL for each in tokens])
    writer.add_token_merges([x if isinstance(x, str) else " ".join(x) for x in words["model"]["merges"]])
    writer.add_eos_token_id(config["eos_token_id"])
    writer.add_chat_template(chat["chat_template"])
    names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, config["num_hidden_layers"])
    for name, weights in tensors(folder / "model.safetensors"):
        if name.endswith(("q_proj.weight", "k_proj.weight")):  # the two programs pair a head's dimensions differently
            half = config["hidden_size"] // config["num_attention_heads"] // 2
            weights = weights.reshape(-1, 2, half, weights.shape[1]).swapaxes(1, 2).reshape(weights.shape)
        writer.add_tensor(names.get_name(name, (".weight",)), weights.astype(np.float16 if weights.ndim > 1 else "f"))
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()


def tensors(path):
    """From bfloat16, which is the upper half of a float32."""
    data = np.memmap(path, np.uint8, "r")
    start = 8 + int.from_bytes(data[:8].tobytes(), "little")
    for name, about in json.loads(data[8:start].tobytes()).items():
        if name != "__metadata__":
            halves = data[start:][slice(*about["data_offsets"])].view(np.uint16)
            yield name, (halves.astype(np.uint32) << 16).view(np.float32).reshape(about["shape"])


@pytest.fixture
def address(tmp_path):
    from huggingface_hub import snapshot_download

    write_gguf(Path(snapshot_download(MODEL, allow_patterns=["*.json", "model.safetensors"])), tmp_path / "model.gguf")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = f"--model model.gguf --host 127.0.0.1 --port {port} --api-key {KEY} --threads 1 --ctx-size 2048 -np 1"
    with (tmp_path / "log").open("w") as log:
        process = subprocess.Popen(["llama-server", *options.split()], cwd=tmp_path, stdout=log, stderr=log)
    try:
        for _ in range(1200):
            assert process.poll() is None, (tmp_path / "log").read_text()
            try:
                if requests.get(f"http://127.0.0.1:{port}/health", timeout=5).ok:
                    break
            except requests.RequestException:
                pass
            time.sleep(0.1)
        yield f"127.0.0.1:{port}"
    finally:
        process.kill()
        process.wait()
        (tmp_path / "model.gguf").unlink()


def test_a_real_server_gives_words_and_an_order_and_checks_the_key(workspace, address):
    source = workspace.library.save(tree("forge", {"martello": None, "anfora": None}, "it"))
    wish, service = assist.Wish("forge"), assist.service(address, MODEL, KEY)
    keys = assist.plan(workspace, wish, service).keys
    with pytest.raises(AlignmentError, match="refused this one"):
        assist.ask(workspace, wish, assist.service(address, MODEL, "another-key"), keys)
    assist.ask(workspace, wish, service, keys)
    stored = glosses.listing(workspace, "forge")
    assert [(each.subject.label, each.model) for each in stored] == [("martello", MODEL), ("anfora", MODEL)]
    assert any(each.english for each in stored)
    assert not assist.plan(workspace, wish, service).keys

    things = tree("things", {"hammers": None, "jars": None})
    question = questions.about_candidates(source, keys[0], things, list(things.concepts))
    (((_, row),),) = asking.ask(Client(service, lambda: None), [question], 1)
    assert row.order is not None
