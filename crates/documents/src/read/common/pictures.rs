use crate::model::PictureFile;

/// A ZIP file lists both numbers, so a picture is told from another without unpacking it.
pub(crate) fn picture_id(crc: u32, size: u64) -> String {
    format!("{crc:08x}{size:x}")
}

/// The picture, if it is of a kind that web views draw and that can neither run nor fetch anything.
pub(crate) fn picture_file(bytes: Vec<u8>) -> Option<PictureFile> {
    let media_type = match bytes.as_slice() {
        [0x89, b'P', b'N', b'G', ..] => "image/png",
        [0xff, 0xd8, 0xff, ..] => "image/jpeg",
        [b'G', b'I', b'F', b'8', ..] => "image/gif",
        [b'B', b'M', ..] => "image/bmp",
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "image/webp",
        _ => return None,
    };
    Some(PictureFile { id: picture_id(crc32fast::hash(&bytes), bytes.len() as u64), media_type, bytes })
}
