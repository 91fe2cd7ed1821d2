"""traitlets' TraitType, with type arguments on every version. It gained them in 5.10."""

from typing import TYPE_CHECKING

import traitlets

if TYPE_CHECKING:
    from traitlets import TraitType as TraitType
else:

    class TraitType(traitlets.TraitType):
        def __class_getitem__(cls, _arguments):
            return cls
