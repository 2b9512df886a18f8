# The public API. Type checkers read this file, and lazy_loader imports from it on first use.

from ._camps.find import find_camps as find_camps
from ._camps.item_summary import item_summary as item_summary
from ._camps.result import Camps as Camps
from ._changes.find import find_changes as find_changes
from ._changes.result import Changes as Changes
from ._changes.split import split_by_period as split_by_period
from ._communities.compare import compare_partitions as compare_partitions
from ._communities.detect import bic_communities as bic_communities
from ._communities.detect import camp_communities as camp_communities
from ._communities.detect import frustration_communities as frustration_communities
from ._communities.scores import frustration as frustration
from ._communities.scores import ssbm_bic as ssbm_bic
from ._communities.summary import BlockSummary as BlockSummary
from ._communities.summary import block_summary as block_summary
from ._communities.triangles import triangle_balance as triangle_balance
from ._example import example_assembly as example_assembly
from ._export.gephi import write_gephi as write_gephi
from ._generators import signed_bipartite_block_model as signed_bipartite_block_model
from ._nulls.model import NullModel as NullModel
from ._nulls.model import fit_null_model as fit_null_model
from ._pictures.changes import draw_changes as draw_changes
from ._pictures.matrices import draw_adjacency as draw_adjacency
from ._pictures.matrices import draw_biadjacency as draw_biadjacency
from ._pictures.network import draw_network as draw_network
from ._pictures.signature import draw_signature as draw_signature
from ._projection.all_pairs import PairTests as PairTests
from ._projection.all_pairs import pair_tests as pair_tests
from ._projection.links import ProjectionLinks as ProjectionLinks
from ._projection.project import signed_bipartite_projection as signed_bipartite_projection
from ._projection.project import signed_projection_links as signed_projection_links
from ._reading.readers import read_polis as read_polis
from ._reading.readers import read_signed_edgelist as read_signed_edgelist
from ._reading.readers import read_signed_matrix as read_signed_matrix
from ._reading.readers import read_signed_network as read_signed_network
from ._reading.readers import read_voteview as read_voteview
from ._report.methods_text import methods_text as methods_text
from ._report.write import write_report as write_report
from ._support.errors import FitError as FitError
from ._support.errors import InputError as InputError
from ._support.errors import OptimalityError as OptimalityError
from ._support.errors import SignedProjectionWarning as SignedProjectionWarning
from ._support.errors import TooLargeError as TooLargeError

__version__: str
