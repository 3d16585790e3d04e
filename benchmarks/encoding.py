"""Compare running the embedding model directly with sentence-transformers' `encode`, in CPU seconds.

python -m benchmarks.encoding [NUMBER OF TERMS]     needs the AAT in the cache
"""

import random
import sys
import time

from alignment.matching.encoding import model
from alignment.matching.encoding.encoder import Encoder, model_name
from alignment.review.open_workspace import OpenWorkspace


def main(number: int) -> None:
    workspace = OpenWorkspace()
    aat = workspace.vocabulary("aat")
    texts = [aat.label(uri).lower() for uri in random.Random(0).sample(list(aat.concepts), number)]
    encoder = Encoder(model_name(workspace.cache), workspace.cache)
    ways = {"ours": encoder.compute, "encode": model.load(encoder.name).vectors}
    for name, way in ways.items():
        way(texts[:8])
        began = time.process_time()
        way(texts)
        middle = time.process_time()
        for text in texts[:50]:
            way([text])
        alone = (time.process_time() - middle) / 50
        print(f"{name}: {middle - began:.2f} s for {number:,} terms, {1000 * alone:.1f} ms for one alone")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2048)
