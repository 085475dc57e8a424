use std::io::{Cursor, Write};

use zip::unstable::write::FileOptionsExt;
use zip::write::{FullFileOptions, SimpleFileOptions};
use zip::{AesMode, CompressionMethod, System};

use crate::formats::code_page::CodePage;
use crate::tests::sandbox::{Sandbox, files};
use crate::tests::zips::{respelt, zipped};
use crate::*;

const TEXT: &str = "the same words, the same words, the same words";

fn zip_with<'a>(entries: impl IntoIterator<Item = (&'a str, &'a str, FullFileOptions<'a, 'a>)>) -> Sandbox {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text, options) in entries {
        zip.start_file(name, options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", zip.finish().unwrap().into_inner());
    sandbox
}

fn plain<'a>() -> FullFileOptions<'a, 'a> {
    FullFileOptions::default().system(System::Unix)
}

/// A ZIP from Windows with one file, whose name is these bytes.
fn named(raw: &[u8]) -> Sandbox {
    let stand_in = "x".repeat(raw.len());
    let sandbox = zip_with([(stand_in.as_str(), "1", plain().system(System::Dos))]);
    sandbox.write("a.zip", respelt(sandbox.read("a.zip"), stand_in.as_bytes(), raw));
    sandbox
}

fn encrypted(password: &[u8]) -> [Sandbox; 2] {
    let old =
        plain().compression_method(CompressionMethod::Stored).with_deprecated_encryption(password).unwrap();
    let aes = plain().with_aes_encryption_bytes(AesMode::Aes256, password);
    [old, aes].map(|options| zip_with([("a.txt", TEXT, options.clone()), ("empty", "", options)]))
}

#[test]
fn a_guessed_code_page_is_told_and_can_be_overruled() {
    let mut sandbox = named(&CodePage::named("cp852").unwrap().encode("Umowy\\Załącznik.pdf").unwrap());
    assert_eq!(sandbox.versions("a.zip"), [files([("Umowy/Załącznik.pdf", "1")])]);
    assert!(sandbox.job.take_warnings()[0].contains("The guess is cp852"));
    let other = sandbox.open("a.zip").name_readings().iter().find(|one| one.code_page == "cp866").cloned();
    assert_eq!(other.unwrap().names, ["Umowy\\ZaИеcznik.pdf"]);

    sandbox.job.take_warnings();
    sandbox.context.set_code_page(Some(&sandbox.at("a.zip")), "cp866").unwrap();
    assert_eq!(sandbox.versions("a.zip"), [files([("Umowy/ZaИеcznik.pdf", "1")])]);
    assert_eq!(sandbox.job.take_warnings(), [""; 0]);
}

#[test]
fn undeclared_utf8_is_no_guess_unless_it_is_so_by_chance() {
    let sandbox = named("Łódź.txt".as_bytes());
    assert_eq!(
        (sandbox.versions("a.zip"), sandbox.job.take_warnings()),
        (vec![files([("Łódź.txt", "1")])], vec![])
    );
    // The first is also valid UTF-8, and the second ends in the byte of a backslash.
    for (page, name) in [("gbk", "学习.txt"), ("cp932", "予定表.txt")] {
        let sandbox = named(&CodePage::named(page).unwrap().encode(name).unwrap());
        assert_eq!(sandbox.versions("a.zip"), [files([(name, "1")])]);
    }
}

#[test]
fn an_encrypted_zip_lists_without_its_password_and_extracts_with_it() {
    for sandbox in encrypted(b"open sesame") {
        let archive = sandbox.open("a.zip");
        assert_eq!(archive.summary().files, 2);
        let refusal = || sandbox.try_extract("a.zip", "o", false).unwrap_err();
        assert_eq!(refusal().message(), "is encrypted, and needs a password");
        sandbox.context.password.add("Open Sesame");
        assert_eq!((refusal().code(), refusal().message()), (ErrorCode::Encrypted, "the password is wrong"));
        assert!(archive.unlock().is_err() && !sandbox.at("o").exists());

        sandbox.context.password.add("open sesame");
        archive.unlock().unwrap();
        sandbox.try_extract("a.zip", "o", false).unwrap();
        assert_eq!(sandbox.folder("o"), files([("a.txt", TEXT), ("empty", "")]));
    }
}

#[test]
fn no_wrong_password_slips_through_the_old_ciphers_weak_check() {
    let [mut sandbox, _] = encrypted(b"open sesame");
    for number in 0..1500 {
        sandbox.context.password = Password::default();
        sandbox.context.password.add(number.to_string());
        assert_eq!(sandbox.open("a.zip").unlock().unwrap_err().message(), "the password is wrong");
    }
}

#[test]
fn the_user_is_asked_again_after_a_wrong_password_and_only_until_one_fits() {
    for sandbox in encrypted(&CodePage::named("cp850").unwrap().encode("Größe").unwrap()) {
        let (asked, questions) = std::sync::mpsc::channel();
        let mut answers = ["Grösse", "Größe"].into_iter();
        sandbox.context.password.ask_with(move |refusal| {
            asked.send(refusal.message().to_owned()).unwrap();
            answers.next().map(String::from)
        });
        assert_eq!(sandbox.try_extract("a.zip", "o", false).unwrap().files, 2);
        let questions: Vec<_> = questions.try_iter().collect();
        assert_eq!(questions, ["is encrypted, and needs a password", "the password is wrong"]);
    }
}

#[test]
fn other_methods_unpack_and_an_unknown_one_is_named() {
    for method in [CompressionMethod::Bzip2, CompressionMethod::Xz, CompressionMethod::Zstd] {
        let sandbox = zip_with([("a.txt", TEXT, plain().compression_method(method))]);
        assert_eq!(sandbox.versions("a.zip"), [files([("a.txt", TEXT)])], "{method}");
    }
    let sandbox = zip_with([("a.txt", TEXT, plain().compression_method(CompressionMethod::Zstd))]);
    let mut bytes = sandbox.read("a.zip");
    let directory = memchr::memmem::rfind(&bytes, b"PK\x01\x02").unwrap();
    (bytes[8], bytes[directory + 10]) = (97, 97);
    sandbox.write("a.zip", bytes);
    assert!(sandbox.try_extract("a.zip", "o", false).unwrap_err().message().contains("ZIP method 97"));
}

#[test]
fn repeated_and_rooted_names_are_all_kept_and_told() {
    let sandbox = Sandbox::new();
    let members =
        [("/top/x", "1"), ("Scan (2).pdf", "2"), ("Scan.pdf", "3"), ("Span.pdf", "4"), ("top", "5")];
    let with_folders = [files(members), files([("one/", ""), ("two/", "")])].into_iter().flatten().collect();
    sandbox.write("a.zip", respelt(respelt(zipped(&with_folders), b"Span", b"Scan"), b"two/", b"one/"));
    let expected =
        [("top/x", "1"), ("Scan (2).pdf", "2"), ("Scan.pdf", "3"), ("Scan (3).pdf", "4"), ("top (2)", "5")];
    assert_eq!(sandbox.versions("a.zip"), [files(expected)]);
    let told = sandbox.job.take_warnings();
    assert!(
        told.len() == 3 && told[0].contains("“/top/x”") && told[1].contains("“Scan (3).pdf”"),
        "{told:?}"
    );
}

#[test]
fn folders_modes_and_times_are_read_as_their_makers_meant() {
    let mut finder = plain();
    finder.add_extra_field(0xcafd, [[0; 4], 1_700_000_001u32.to_le_bytes()].concat(), false).unwrap();
    let sandbox = zip_with([
        ("dos", "", plain().system(System::Dos).external_attributes(0x10)),
        ("shut/", "", plain().external_attributes(0o040_644 << 16)),
        ("shut/file", "1", plain().external_attributes(0o100_000 << 16)),
        ("read-only", "1", finder.unix_permissions(0o444)),
        ("__MACOSX/._read-only", "labels", plain()),
    ]);
    // The crate will not write Finder's field under its own number.
    sandbox.write("a.zip", respelt(sandbox.read("a.zip"), b"\xfd\xca\x08\0", b"UX\x08\0"));
    let tree = sandbox.open("a.zip").tree(None, &sandbox.job).unwrap();
    let listed: Vec<_> = tree.entries().iter().map(|one| (one.path.as_str(), one.kind, one.mode)).collect();
    let expected = [
        ("dos", Kind::Directory, None),
        ("read-only", Kind::File, Some(0o444)),
        ("shut", Kind::Directory, Some(0o755)),
        ("shut/file", Kind::File, Some(0o600)),
    ];
    assert_eq!(listed, expected);
    assert_eq!(tree.get("read-only").unwrap().modified.unwrap().as_second(), 1_700_000_001);
}

#[test]
fn a_link_cannot_share_its_name_with_a_folder() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.add_symlink("door", "..", SimpleFileOptions::default().system(System::Unix)).unwrap();
    zip.start_file("door/x", SimpleFileOptions::default()).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", zip.finish().unwrap().into_inner());
    assert_eq!(sandbox.try_open("a.zip").err().unwrap().code(), ErrorCode::Damaged);
}

#[test]
fn each_part_of_a_split_zip_is_named_as_one() {
    let sandbox = zip_with([("a.txt", TEXT, plain())]);
    let whole = sandbox.read("a.zip");
    let mut last = whole[40..].to_vec();
    let end = last.len() - 22;
    (last[end + 4], last[end + 6]) = (1, 1);
    sandbox.write("b.zip", last);
    sandbox.write("b.z01", [b"PK\x07\x08", &whole[..40]].concat());
    sandbox.write("c.zip.001", &whole[..40]);
    for name in ["b.zip", "b.z01", "c.zip.001"] {
        assert!(sandbox.try_open(name).err().unwrap().message().contains("split into several"), "{name}");
    }
}
