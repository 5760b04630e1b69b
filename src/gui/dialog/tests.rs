use super::*;
use crate::protocol::BrowseFor;

fn typing(dialog: &mut Dialog, text: &str) -> Outcome {
    text.chars().for_each(|c| assert_eq!(dialog.key(&Stroke::Char(c)), Outcome::Stay));
    dialog.key(&Stroke::Enter)
}

#[test]
fn a_marked_letter_picks_its_button() {
    let buttons = ["&Yes", "&No", "Save &All"].map(String::from).to_vec();
    let mut dialog = Dialog::question(protocol::Dialog { buttons, ..Default::default() });
    assert_eq!(dialog.key(&Stroke::Char('s')), Outcome::Stay);
    assert_eq!(dialog.key(&Stroke::Char('a')), Outcome::Close(Answer::Button(2)));
}

#[test]
fn typing_replaces_the_first_text_of_a_field() {
    let mut dialog = Dialog::question(protocol::Dialog { input: Some("old".into()), ..Default::default() });
    assert_eq!(typing(&mut dialog, "né"), Outcome::Close(Answer::Text("né".into())));
}

#[test]
fn the_palette_prefers_starts_of_words() {
    let labels = ["Tools › Spelling › Show all", "File › Save", "File › Save As"];
    let choices = || labels.map(|label| Choice { label: label.into(), ..Choice::default() }).to_vec();
    assert_eq!(typing(&mut Dialog::palette(choices()), "sav"), Outcome::Close(Answer::Button(1)));
    assert_eq!(typing(&mut Dialog::palette(choices()), "fsas"), Outcome::Close(Answer::Button(2)));
    assert_eq!(typing(&mut Dialog::palette(choices()), "zz"), Outcome::Close(Answer::None));
}

#[test]
fn the_file_picker_enters_folders_and_completes_names() {
    let root = tempfile::tempdir().unwrap();
    let file = root.path().canonicalize().unwrap().join("inner/a | b.txt");
    std::fs::create_dir(root.path().join("inner")).unwrap();
    std::fs::write(&file, "").unwrap();
    let browse = Browse {
        purpose: BrowseFor::Open,
        title: String::new(),
        folder: root.path().into(),
        name: String::new(),
    };
    let mut dialog = Dialog::file_picker(browse);
    assert_eq!(typing(&mut dialog, "inn"), Outcome::Stay);
    assert_eq!(typing(&mut dialog, "b.t"), Outcome::Close(Answer::Path(file)));
}
