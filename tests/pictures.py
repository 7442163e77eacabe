"""What a saved picture shows."""

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.image import imread


def share_of(colour, path):
    """Return the share of a PNG's pixels that have this colour."""
    return (np.abs(imread(path)[..., :3] - to_rgb(colour)).max(axis=-1) < 0.01).mean()
