"""What a new user does first. scripts/test-install.sh runs it on each installed copy."""

import sys
from pathlib import Path

import numpy as np

import pcm_rtl

package = Path(pcm_rtl.__file__).parent
assert package.is_relative_to(sys.prefix), f"{package} is not the installed copy"
assert (package / "py.typed").is_file() and (package / "_native.pyi").is_file()

code = pcm_rtl.Code(n=256)
bits = np.random.default_rng(1).integers(0, 2, (100, code.payload_bits))
llrs = code.channel(code.encode(bits), ebn0=6)
result = pcm_rtl.Decoder(code, arch="lli").decode(llrs)
assert (result.payload == bits).all() and (result.status == 0x301).all()

pcm_rtl.generate(code, arch="lli", out="core")
assert pcm_rtl.Code.from_config("core/pcm.toml") == code
assert pcm_rtl.cosim(rtl="core")
rates = pcm_rtl.simulate(code, ebn0=[2, 3])
assert rates.per[0] > rates.per[1] > 0
assert pcm_rtl.Code(nr="dci", payload=40, coded=216, rnti=1).encode([0] * 40).shape == (216,)
print(f"pcm_rtl {pcm_rtl.__version__} works on Python {sys.version.split()[0]}.")
