//! The installed fonts, with a compiled-in family for machines that have none.

use std::collections::BTreeSet;
use std::sync::Arc;

use cosmic_text::{
    Attrs, AttrsOwned, Buffer, CacheKey, CacheKeyFlags, Family, FontSystem, LayoutGlyph, Metrics, Shaping,
    SwashCache, SwashImage, Weight, Wrap, fontdb,
};

use super::FontSpec;

/// Each list is in order of liking, and ends with a family that is always there.
const GRID_FAMILIES: [&str; 4] = ["Menlo", "Cascadia Mono", "Consolas", "DejaVu Sans Mono"];
const CHROME_FAMILIES: [&str; 10] = [
    "Segoe UI",
    "Helvetica Neue",
    "Inter",
    "Adwaita Sans",
    "Cantarell",
    "Ubuntu",
    "Noto Sans",
    "Lato",
    "Liberation Sans",
    "DejaVu Sans",
];
/// Names that stand for whatever the default is.
const GENERIC_FAMILIES: [&str; 4] = ["", "monospace", "mono", "fixed"];

pub struct Library {
    system: FontSystem,
    rasterizer: SwashCache,
    grid_family: String,
    pub chrome_family: String,
}

/// The family's own spelling of `name`. Case and spaces do not count.
fn family_named(db: &fontdb::Database, name: &str) -> Option<String> {
    let letters =
        |name: &str| name.chars().filter(|c| *c != ' ').flat_map(char::to_lowercase).collect::<String>();
    let wanted = letters(name);
    let mut families = db.faces().flat_map(|face| &face.families).map(|family| &family.0);
    families.find(|family| letters(family) == wanted).cloned()
}

impl Library {
    /// Scans the installed fonts, which takes long enough to want a thread of its own.
    pub fn load() -> Library {
        let mut db = fontdb::Database::new();
        db.load_system_fonts();
        Library::with(db)
    }

    pub fn with(mut db: fontdb::Database) -> Library {
        let installed: BTreeSet<String> = db.faces().map(|face| face.post_script_name.clone()).collect();
        for (name, data) in [
            ("DejaVuSansMono", dejavu::sans_mono::regular()),
            ("DejaVuSansMono-Bold", dejavu::sans_mono::bold()),
            ("DejaVuSansMono-Oblique", dejavu::sans_mono::oblique()),
            ("DejaVuSansMono-BoldOblique", dejavu::sans_mono::bold_oblique()),
            ("DejaVuSans", dejavu::sans::regular()),
        ] {
            if !installed.contains(name) {
                db.load_font_source(fontdb::Source::Binary(Arc::new(data)));
            }
        }
        let families: BTreeSet<&str> =
            db.faces().flat_map(|face| &face.families).map(|family| &*family.0).collect();
        let first =
            |names: &[&str]| names.iter().find(|name| families.contains(**name)).unwrap_or(&"").to_string();
        let (grid_family, chrome_family) = (first(&GRID_FAMILIES), first(&CHROME_FAMILIES));
        let locale =
            std::env::var("LANG").unwrap_or_default().split('.').next().unwrap_or("").replace('_', "-");
        let system = FontSystem::new_with_locale_and_db(locale, db);
        Library { system, rasterizer: SwashCache::new(), grid_family, chrome_family }
    }

    pub fn default_font(&self) -> FontSpec {
        FontSpec { family: self.grid_family.clone(), ..FontSpec::default() }
    }

    /// The first font of a 'guifont' list that is installed.
    pub fn find(&self, value: &str) -> Option<FontSpec> {
        FontSpec::parse_list(value).into_iter().find_map(|spec| {
            let generic = GENERIC_FAMILIES.iter().any(|name| spec.family.eq_ignore_ascii_case(name));
            let family = if generic {
                self.grid_family.clone()
            } else {
                family_named(self.system.db(), &spec.family)?
            };
            Some(FontSpec { family, ..spec })
        })
    }

    pub fn monospaced_families(&self) -> Vec<String> {
        let faces = self
            .system
            .db()
            .faces()
            .filter(|face| face.monospaced && !face.post_script_name.contains("Emoji"));
        let names: BTreeSet<_> = faces.filter_map(|face| Some(face.families.first()?.0.clone())).collect();
        names.into_iter().collect()
    }

    fn face(&self, family: &str, weight: Weight, style: fontdb::Style) -> Option<&fontdb::FaceInfo> {
        let db = self.system.db();
        db.face(db.query(&fontdb::Query {
            families: &[Family::Name(family)],
            weight,
            style,
            ..Default::default()
        })?)
    }

    /// Asks for the nearest face that the family has, so that bold text stays in the family.
    pub fn style(&self, family: &str, bold: bool, italic: bool) -> AttrsOwned {
        let weight = if bold { Weight::BOLD } else { Weight::NORMAL };
        let slant = if italic { fontdb::Style::Italic } else { fontdb::Style::Normal };
        let mut attrs = Attrs::new().family(Family::Name(family));
        if let Some(face) = self.face(family, weight, slant) {
            attrs = attrs.weight(face.weight).style(face.style).stretch(face.stretch);
            if italic && face.style == fontdb::Style::Normal {
                attrs = attrs.cache_key_flags(CacheKeyFlags::FAKE_ITALIC);
            }
        }
        AttrsOwned::new(&attrs)
    }

    /// The advance, ascent and descent of a family, in pixels.
    pub fn measure(&mut self, family: &str, size: f32) -> (f32, f32, f32) {
        let id = self.face(family, Weight::NORMAL, fontdb::Style::Normal).map(|face| face.id);
        let Some(font) = id.and_then(|id| self.system.get_font(id, Weight::NORMAL)) else {
            return (size * 0.6, size * 0.9, size * 0.25);
        };
        let font = font.as_swash();
        let metrics = font.metrics(&[]).scale(size);
        let advance = font.glyph_metrics(&[]).scale(size).advance_width(font.charmap().map('0'));
        (advance, metrics.ascent, metrics.descent.abs())
    }

    /// One line of text, with glyphs from other fonts where this one has none.
    pub fn shape(&mut self, text: &str, style: &AttrsOwned, size: f32) -> Vec<LayoutGlyph> {
        let mut buffer = Buffer::new_empty(Metrics::new(size.max(1.0), size.max(1.0)));
        buffer.set_wrap(Wrap::None);
        buffer.set_text(text, &style.as_attrs(), Shaping::Advanced, Some(cosmic_text::Align::Left));
        buffer.shape_until_scroll(&mut self.system, false);
        buffer.layout_runs().next().map(|run| run.glyphs.to_vec()).unwrap_or_default()
    }

    pub fn image(&mut self, key: CacheKey) -> Option<SwashImage> {
        self.rasterizer.get_image_uncached(&mut self.system, key)
    }
}
