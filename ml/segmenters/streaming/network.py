"""The live network: an LSTM that labels each frame as rest, going out or coming back."""

from functools import cache

from torch import Tensor, nn

from ml.model_store.card import ANY_EXERCISE
from ml.model_store.folder import model_in
from ml.model_store.networks import network_with
from ml.segmenters.streaming import SHIPPED
from ml.segmenters.streaming.features import CHANNELS

REST, OUT, BACK, AGE = range(4)  # its outputs: three logits, and log(1 + seconds since the start)
WIDTH = 96
State = tuple[Tensor, Tensor]


class LiveNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.read = nn.Sequential(nn.Linear(CHANNELS, WIDTH), nn.ReLU())
        self.lstm = nn.LSTM(WIDTH, WIDTH, num_layers=2)
        self.head = nn.Linear(WIDTH, AGE + 1)
        for name, bias in self.lstm.named_parameters():
            if "bias_ih" in name:  # the forget gates start open
                nn.init.constant_(bias[WIDTH : 2 * WIDTH], 1.5)

    def forward(self, frames: Tensor, state: State | None = None) -> tuple[Tensor, State]:
        """Map (frame, stream, channel) to (frame, stream, output), and return the new state too."""
        hidden, after = self.lstm(self.read(frames), state)
        return self.head(hidden), after


@cache
def shipped_live() -> LiveNetwork:
    """Return the network that was trained on simulation alone. Copy it before training it."""
    model = model_in(SHIPPED)
    entry = model.card.live[ANY_EXERCISE]
    assert entry.file
    return network_with(model.arrays(entry.file), LiveNetwork)
