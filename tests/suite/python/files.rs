//! Files that SciPy and NumPy write are read, and they read ours.

use crate::common;

use common::files::Folder;
use common::succeeds;

const CODE: &str = "--n 32";

/// Runs a script with the Python of `make python-tools`.
fn python(folder: &Folder, script: &str) {
    let output = std::process::Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.tools/venv/bin/python"))
        .args(["-c", &format!("import numpy as np\nfrom scipy.io import loadmat, savemat\n{script}")])
        .current_dir(&**folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

/// A folder with 7 frames in `payload.npy`, `coded.npy` and, so noisy that some fail, `llr.npy`.
fn sent() -> Folder {
    let folder = Folder::empty();
    python(&folder, "np.save('payload.npy', np.random.default_rng(1).integers(0, 2, (7, 21)))");
    succeeds(&folder, &format!("encode payload.npy -o coded.npy {CODE}"));
    succeeds(&folder, &format!("channel coded.npy -o llr.npy --ebn0 1 {CODE}"));
    folder
}

#[test]
#[ignore = "needs NumPy and SciPy"]
fn their_files_decode_like_the_plain_array() {
    let folder = sent();
    python(
        &folder,
        "
llr = np.round(4 * np.load('llr.npy'))
np.save('control.npy', llr)
others = {'N': 32, 'coded': np.load('coded.npy'), 'name': 'run 1', 'snr': [1.0, 2.0], 'h': np.ones(3) * 1j}
layouts = [llr, llr.T, llr.T.copy(), llr.ravel(), llr.reshape(-1, 1), llr.reshape(-1, 32), llr.reshape(7, 2, 32).T]
for index, array in enumerate(layouts):
    for kind in ['f8', 'f4', 'i2', 'i1']:
        typed, name = array.astype(kind), f'case_{index}_{kind}'
        savemat(f'{name}.mat', {'llr': typed}, oned_as='column')
        savemat(f'{name}_workspace.mat', {**others, 'run': {'llr': typed}}, do_compression=True)
        np.savez(f'{name}.npz', typed)
        np.savez_compressed(f'{name}_workspace.npz', llr=typed, **others)
np.savetxt('case_text.txt.gz', llr)
",
    );
    let decoded = |name: &str| {
        folder.notes(&format!("decode {name} -o out.txt --status status.csv {CODE}"), 1);
        (folder.text("out.txt"), folder.text("status.csv"))
    };
    let (control, mut cases) = (decoded("control.npy"), folder.names());
    cases.retain(|name| name.starts_with("case_"));
    assert_eq!(cases.len(), 7 * 4 * 4 + 1);
    cases.iter().for_each(|name| assert_eq!(decoded(name), control, "{name}"));
}

#[test]
#[ignore = "needs NumPy and SciPy"]
fn their_bits_and_their_codes_are_read() {
    let folder = sent();
    succeeds(&folder, &format!("code {CODE} --export frozen-mask -o mask.npy"));
    python(
        &folder,
        "
bits, mask = np.load('payload.npy'), np.load('mask.npy').astype(bool)
savemat('bits.mat', {'u': bits.T.astype(bool), 'frozen': np.flatnonzero(mask) + 1.0, 'N': 32})
np.savez('bits.npz', u=bits, frozen=mask)
savemat('old.mat', {'u': bits * 1.0}, format='4')
",
    );
    for name in ["bits.mat", "bits.npz"] {
        succeeds(&folder, &format!("encode {name} -o again.npy --frozen {name}"));
        assert_eq!(folder.read("again.npy"), folder.read("coded.npy"), "{name}");
    }
    common::refuses(&folder, "decode old.mat -o out.txt", &["version 4"]);
}

#[test]
#[ignore = "needs NumPy and SciPy"]
fn they_read_ours() {
    let folder = sent();
    for extension in ["npy", "mat", "npz"] {
        succeeds(&folder, &format!("encode payload.npy -o coded.{extension} {CODE}"));
        succeeds(&folder, &format!("channel coded.npy -o llr.{extension} --ebn0 9 {CODE}"));
        succeeds(&folder, &format!("decode llr.npy -o payload.{extension} {CODE}"));
        succeeds(&folder, &format!("code --export frozen -o frozen.{extension} {CODE}"));
    }
    python(
        &folder,
        "
for name in ['coded', 'llr', 'payload', 'frozen']:
    plain, matrix = np.load(f'{name}.npy'), loadmat(f'{name}.mat', mat_dtype=True)[name]
    assert matrix.dtype == np.float64 and np.array_equal(matrix, np.atleast_2d(plain)), name
    assert np.array_equal(np.load(f'{name}.npz')[name], plain), name
",
    );
}
