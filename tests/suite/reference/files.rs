//! Sound files from other tools raise no alarm.

use crate::common;

use common::files::Folder;
use common::reference;

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn no_file_from_another_tool_gets_a_warning() {
    let folder = Folder::empty();
    for entry in reference("files").read_dir().unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    let sionna = "--frozen sionna_P_256_128_Avec.npy --blocks 1 --crc none --bit-order natural";
    let names = folder.names();
    assert!(names.len() >= 7);
    for name in names {
        let ranked = |n: usize| {
            [n / 8, n / 2, n - n / 8]
                .map(|k| format!("code --n {n} --k {k} --blocks 1 --crc none --reliability {name}"))
        };
        let commands = match name.rsplit('_').next().unwrap() {
            "Avec.npy" => vec![format!("code --frozen {name}")],
            "Lch.npy" => vec![format!("decode {name} -o out.txt {sionna}")],
            "uhat.npy" => vec![format!("encode {name} -o out.txt {sionna}")],
            _ if name.contains("N256") => ranked(256).into(),
            _ => [16, 32, 64, 128, 256, 512, 1024].into_iter().flat_map(ranked).collect(),
        };
        for command in commands {
            let notes = folder.notes(&command, 0);
            assert!(notes.lines().all(|line| line.starts_with("note: ")), "{command}: {notes}");
        }
    }
}
