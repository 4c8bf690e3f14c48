"""Channel plans on the ITU-T G.694.1 grid: 193.1 THz + n × spacing."""

from typing import NamedTuple

ANCHOR_GHZ = 193_100


class ChannelPlan(NamedTuple):
    """Channels past `size` start again from the first frequency, on a further fibre pair."""

    size: int
    spacing_ghz: int
    first_n: int

    def terahertz(self, channel: int) -> float:
        return (ANCHOR_GHZ + (self.first_n + (channel - 1) % self.size) * self.spacing_ghz) / 1000

    def fibre_pair(self, channel: int) -> int:
        return (channel - 1) // self.size + 1

    def name(self, channel: int) -> str:
        pair = self.fibre_pair(channel)
        return f"{self.terahertz(channel):.2f} THz{f', fibre pair {pair}' if pair > 1 else ''}"


CHANNEL_PLANS = {40: ChannelPlan(40, 100, -10), 80: ChannelPlan(80, 50, -20), 96: ChannelPlan(96, 50, -35)}
DEFAULT_CHANNEL_PLAN = 80
