"""traitlets' TraitType, made to accept type arguments on versions before 5.10 too."""

from typing import TYPE_CHECKING

import traitlets

if TYPE_CHECKING:
    from traitlets import TraitType as TraitType
else:

    class TraitType(traitlets.TraitType):
        def __class_getitem__(cls, _arguments):
            return cls
