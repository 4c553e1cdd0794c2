"""Draws the packet error rates of three decoders of the paper's code: python per_curve.py [FILE]"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import pcm_rtl

code = pcm_rtl.Code(n=256)
ebn0 = np.arange(1, 3.5, 0.5)
curves = {
    "SC in floating point": pcm_rtl.simulate(code, ebn0=ebn0),
    "the lli core": pcm_rtl.simulate(code, ebn0=ebn0, arch="lli"),
    "the list core": pcm_rtl.simulate(code, ebn0=ebn0[:-1], arch="list"),
}
for label, rates in curves.items():
    plt.semilogy("ebn0", "per", "o-", data=rates, label=label)
    plt.fill_between(rates.ebn0, rates.per_low, rates.per_high, alpha=0.2)
plt.xlabel("Eb/N0 (dB)")
plt.ylabel("Packet error rate, with its 95% interval")
plt.grid(which="both", alpha=0.3)
plt.legend()
plt.savefig(sys.argv[1] if len(sys.argv) > 1 else "per.png")
