"""The records of one search."""

from typing import Annotated

from ringplanner.planning.compiling.arrays import Bytes, Floats, Ints
from ringplanner.planning.compiling.random_kernel import Random
from ringplanner.planning.compiling.records import Table, Tail, copy_rows, record
from ringplanner.planning.routing.paths_kernel import Fibre

# Sets of rings and of cycles have this many to a word. Slots have 48, so that no OC-n straddles two.
BITS, SLOT_BITS = 62, 48
ALL_SLOTS = (1 << SLOT_BITS) - 1
# The slots in a block of each level.
BLOCKS = (1, 3, 6, 12, 24, 48, 192)
# The price of an ADM of the kind that holds the most for its price.
UNIT = 1_000_000
NEW, MAY_GROW, FIXED = range(3)
# Added to the load of an ADM that is built, which therefore never falls idle.
BUILT_LOAD = 1 << 40
MOST_ITEMS_OF_A_SMALL_DESIGN = 60


@record
class Kind:
    by_span: int
    slots: int
    # The slots that a new ring leaves free on every span.
    reserve: int
    most_adms: int
    price: int
    # The most load that one ADM can drop.
    drops: int
    # The fibre pairs that each of its hops takes.
    pairs: int
    room: Annotated[Ints, len(BLOCKS)]


@record
class Need:
    """What a bundle takes on a kind of ring. It takes no slots where it does not fit."""

    slots: int
    # Its slots lie in aligned blocks of this size, which is at `level` in BLOCKS or beyond the last.
    block: int
    level: int
    # How many of its circuits would fill a slot, if they are tributaries.
    tributaries: int
    circuits: int
    load: int
    # Its place among the `signals` of the prices.
    signal: int


@record
class Item:
    """A bundle, and where it is. One that may go by a hub has three `rows`: its own and one for each leg.

    Either its own is on a ring or the other two are. `owner` is the first of them.
    """

    a: int
    b: int
    pair: int
    first_need: int
    owner: int
    rows: int
    ring: int
    forward: int
    slots: Tail


@record
class Ring:
    number: int
    first_adm: int
    kind: int
    adms: int
    cycle: int
    # NEW, MAY_GROW or FIXED.
    built: int
    # Its working slots, and how many of a span's stay free unless one circuit has the span to itself.
    slots: int
    reserve: int
    # For each level, the free slots that lie in whole blocks.
    room: Annotated[Ints, len(BLOCKS)]
    # Of the two sizes, by whether an odd number fills a slot.
    tributaries: Annotated[Ints, 2]
    # Where routes have prices: the cycle and the pairs that are counted on the links, a tag of the kind and
    # the sites that it then had, and the price of its hops.
    routed: int
    pairs: int
    tag: int
    hops_price: int


@record
class Adm:
    """Those of a ring that is protected by span lie in their order round it."""

    site: int
    load: int
    # On the span to the next ADM: the words of slots, and then a word of tributaries for each slot.
    # After those, its ports of each signal.
    taken: Tail


@record
class Layout:
    items: Table[Item]
    rings: Table[Ring]
    adms: Table[Adm]


@record
class Path:
    start: int
    length: int
    links: Tail


@record
class Cycles:
    """The cycles found so far. Each holds only those terminals that its shared risks allow ADMs at."""

    fibre: Fibre
    terminal_of: Ints
    node_of: Ints
    link_ends: Ints
    link_weight: Floats
    apart: Floats
    # From each node to each terminal, in links of average length.
    remoteness: Floats
    # For each pair with circuits, the links of one ring.
    first_of_pair: Ints
    pair_links: Ints
    paths: Table[Path]
    # For each cycle, each terminal's place on it, from 1. For each terminal, the set of cycles through it.
    place: Ints
    through: Ints
    words: int
    free: Ints
    free_count: int
    failures: Bytes
    tags: Ints
    # Scratch for finding a new one.
    order: Ints
    legs: Table[Path]
    claims: Ints
    history_cost: Floats
    seen: Ints
    came: Ints
    cost: Floats
    heap: Ints
    heap_cost: Floats
    clock: int = 0
    made: int = 0
    # The steps that may still go to finding new ones.
    credit: int = 0
    # The link that the other leg of a ring of two takes.
    taken_link: int = -1
    # How strongly the search for a leg is drawn toward its end: about the weight of a link of average length.
    pull: float = 1.5


@record
class Signal:
    port_price: int
    card_price: int
    card_ports: int


@record
class Reach:
    """As in `money.estimates`."""

    price: int
    least_db: float
    most_db: float
    extra: float
    most_km: float


@record
class Prices:
    """What a search for the least cost counts besides the ADMs. Until it begins, all is free."""

    signals: Table[Signal]
    # For each kind of ring: its reaches, and the price of a dB beyond them.
    reaches: Table[Reach]
    first_reach: Ints
    beyond: Floats
    link_loss: Floats
    link_km: Floats
    # For each link, the price of each number of pairs below `depth`, and the pairs in use.
    link_prices: Ints
    pairs: Ints
    # By a ring's tag, the best cycle that such a ring last had.
    cycle_by_tag: Ints
    depth: int
    patch: float = 0.0
    of_ports: int = 0
    of_routes: int = 0


@record
class Mode:
    """How bundles are put back. Each move draws this afresh."""

    kind: int
    long_way: int = 1
    skips: int = 0
    fullest: int = 1
    roomiest: int = 0
    other_cycle: int = 0
    # A ring may be given both ends of a bundle, which saves no ADM but may save fibre.
    both_ends: int = 0
    # A bundle may go by its hub, if so many of the two legs find room as the rings are.
    by_hub: int = 0
    free_legs: int = 0
    # It goes by the hub even if a ring has both its ends, and no ring gets a third ADM.
    star: int = 0


@record
class State:
    kinds: Table[Kind]
    buildable: int
    needs: Table[Need]
    terminals: int
    slot_words: int
    taken_words: int
    ring_words: int
    random: Random
    mode: Mode
    cycles: Cycles
    prices: Prices
    now: Layout
    best: Layout
    # For each terminal, the set of rings that have an ADM there. Then the set of all rings in use.
    rings_at: Ints
    # The rings that another search works on for now. They are in use, and at no terminal.
    is_lent: Bytes
    energy: Floats
    free_slots: Ints
    picked_slots: Ints
    choices: Ints
    # What a move has changed, to take it back.
    before: Layout
    removed: Ints
    touched: Ints
    is_touched: Bytes
    removed_count: int = 0
    touched_count: int = 0
    cost: int = 0
    best_cost: int = 1 << 62
    work: int = 0
    best_work: int = 0
    rings_used: int = 0
    last_ring: int = 0
    uses_hubs: int = 0
    # The only kind of new ring, for the bundles that fit it.
    only_kind: int = -1
    # The bundles of the first design that are placed, and whether it ran out of rings.
    placed: int = 0
    is_full: int = 0


def is_small(state: State) -> bool:
    """A small design can afford large moves, and may need one to reach its optimum."""
    return len(state.now.items) <= MOST_ITEMS_OF_A_SMALL_DESIGN


def adm_at(state: State, ring: Ring, index: int) -> Adm:
    return state.now.adms[ring.first_adm + index]


def adm_index(state: State, ring: Ring, site: int) -> int:
    """The ring must have an ADM there."""
    index = 0
    while adm_at(state, ring, index).site != site:
        index += 1
    return index


def need_of(state: State, item: Item, kind: int) -> Need:
    return state.needs[item.first_need + kind]


def rings_at(state: State, site: int, word: int) -> int:
    return state.rings_at[site * state.ring_words + word]


def has_adm(state: State, ring: Ring, site: int) -> bool:
    return rings_at(state, site, ring.number // BITS) >> ring.number % BITS & 1 != 0


def flip(state: State, site: int, ring: Ring) -> None:
    state.rings_at[site * state.ring_words + ring.number // BITS] ^= 1 << ring.number % BITS


def copy_ring(source: Layout, target: Layout, number: int) -> None:
    ring = source.rings[number]
    copy_rows(source.rings, number, target.rings, number, 1)
    copy_rows(source.adms, ring.first_adm, target.adms, ring.first_adm, ring.adms)
