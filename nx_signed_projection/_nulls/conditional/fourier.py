"""Released pickles look for these classes here."""

from ..fourier import Dependence as Dependence
from ..fourier import ItemTerms as ItemTerms
