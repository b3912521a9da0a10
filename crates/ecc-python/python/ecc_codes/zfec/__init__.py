"""A drop-in for `Encoder`, `Decoder` and `easyfec` of the package `zfec` 1.6."""

from ecc_codes.zfec import easyfec
from ecc_codes.zfec._shares import Decoder, Encoder, Error

__all__ = ["Decoder", "Encoder", "Error", "easyfec"]
