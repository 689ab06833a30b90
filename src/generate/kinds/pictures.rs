//! SVG pictures as data URLs, which show with no network.

use crate::generate::compiler::Compiler;
use crate::generate::maker::Maker;

/// Hills under a sun. It is percent-encoded so that it also works unquoted in CSS.
pub fn image(compiler: &mut Compiler) -> Maker {
    let (width, height) = (compiler.count("width").unwrap_or(640), compiler.count("height").unwrap_or(480));
    compiler.weight += 15.0;
    let picture = compiler.part("landscape");
    let start = format!("data:image/svg+xml,%3Csvg%20width=%22{width}%22%20height=%22{height}%22%20");
    Maker::join(vec![Maker::Literal(start.into()), picture])
}
