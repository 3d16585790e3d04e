"""Getting the AAT and what else matching needs."""

from collections.abc import Sequence

from alignment.api.common import File, Methods, several, warn


class Setup(Methods):
    def setup(
        self,
        *,
        aat: File | None = None,
        wordnets: File | None = None,
        embeddings: bool = True,
        dictionaries: File | None = None,
        languages: Sequence[str] = (),
        update: bool = False,
        model: File = "",
    ) -> None:
        """Download what is missing of the AAT, wordnets and dictionaries, or take local copies, and build the indexes.

        `languages` names the dictionaries to download, in place of the common ones. `update` gets Getty's latest.
        """
        from alignment.tasks.setup import set_up

        done = set_up(
            self._workspace,
            aat=aat,
            wordnets=wordnets,
            dictionaries=dictionaries,
            languages=several(languages),
            update=update,
            model=str(model),
            embeddings=embeddings,
        )
        warn(done.notices)
