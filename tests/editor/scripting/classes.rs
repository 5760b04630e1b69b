//! Classes, interfaces and enums.

use super::vim9::{has_error, run};
use crate::Sandbox;

const SHAPES: &str = "
    interface HasArea
      var name: string
      def Area(): number
    endinterface
    abstract class Shape implements HasArea
      static var made = 0
      var name: string = 'shape'
      var _secret = 7
      public var tags: list<string>
      final id: number = Shape.Count()
      static def Count(): number
        made += 1
        return made
      enddef
      abstract def Area(): number
      def Describe(): string
        return $'{this.name} {this.Area()}'
      enddef
    endclass
    class Square extends Shape
      public var side = 1
      def new(this.side = v:none)
        this.name = 'square'
      enddef
      def Area(): number
        return this.side * this.side
      enddef
      def Describe(): string
        return super.Describe() .. '/' .. this._secret
      enddef
    endclass
    class Dot implements HasArea
      var x = 0
      var name = 'dot'
      def Area(): number
        return 0
      enddef
    endclass
    enum Planet
      Earth(1), Mars(2)
      var moons: number
      def Next(): Planet
        return values[(this.ordinal + 1) % 2]
      enddef
    endenum";

/// What `body` gives at the level of the script, and in a `:def`.
fn both(body: &str) -> [String; 2] {
    [run(&format!("{SHAPES}\n{body}")), run(&format!("{SHAPES}\ndef F()\n{body}\nenddef\nF()"))]
}

#[track_caller]
fn gives(body: &str, value: &str) {
    assert_eq!(both(body), [value; 2], "{body}");
}

#[track_caller]
fn refuses(body: &str, error: &str) {
    both(body).into_iter().for_each(|outcome| has_error(outcome, error));
}

#[test]
fn objects_are_made_and_shown() {
    gives("g:r = [Square.new().side, Square.new(3).id, Shape.made]", "[1, 2, 2]");
    gives("g:r = string(Dot.new(4))", "'object of Dot {x: 4, name: ''dot''}'");
    gives("g:r = [typename(Dot.new()), typename(Dot), type(Dot.new())]", "['object<Dot>', 'class<Dot>', 13]");
    gives(
        "g:r = [Dot.new() == Dot.new(), Dot.new() is Dot.new(), Dot.new(1) == Dot.new()]",
        "[v:true, v:false, v:false]",
    );
}

#[test]
fn one_call_reaches_the_method_of_each_class() {
    gives(
        "var all: list<HasArea> = [Square.new(2), Dot.new(), Square.new(3)]\ng:r = []\n\
         for it in all\ng:r += [it.name, it.Area()]\nendfor",
        "['square', 4, 'dot', 0, 'square', 9]",
    );
    gives("var shape: Shape = Square.new(2)\ng:r = shape.Describe()", "'square 4/7'");
    gives("var s = Square.new(5)\nvar Area = s.Area\ng:r = [Area(), call(Area, [])]", "[25, 25]");
    gives("var s = Square.new()\ng:r = [instanceof(s, Dot), instanceof(s, Dot, HasArea)]", "[0, 1]");
}

#[test]
fn one_mention_serves_many_classes() {
    let class =
        |n| format!("class C{n}\nvar n = {n}\ndef Twice(): number\nreturn 2 * this.n\nenddef\nendclass\n");
    let classes: String = (1..=6).map(class).collect();
    let sum = "def F(all: list<any>): number\nvar t = 0\nfor it in all + all\nt += it.Twice() + it.n\nendfor\n\
               return t\nenddef\ng:r = F([C1.new(), C2.new(), C1.new(), C3.new(), C4.new(), C5.new(), C6.new()])";
    assert_eq!(run(&format!("{classes}{sum}")), "132");
}

#[test]
fn members_keep_their_types_and_their_access() {
    gives(
        "var s = Square.new()\ns.side += 2\ns.tags->add('a')\ng:r = [s.side, s.tags, Square.new().tags]",
        "[3, ['a'], []]",
    );
    refuses("var s = Square.new()\ns.side = 'x'", "E1012");
    refuses("var s = Square.new()\ns.name = 'x'", "E1335");
    refuses("echo Square.new()._secret", "E1333");
    refuses("var s: any = Square.new()\necho s._secret", "E1333");
    refuses("echo Square.new().nothing", "E1326");
    refuses("echo Square.side", "E1376");
    refuses("echo Shape.new()", "E1325");
    refuses("var s: Square\necho s.side", "E1360");
    refuses("var s: Square = Dot.new()", "E1012");
    refuses("var c = Square", "E1405");
}

#[test]
fn a_class_must_keep_its_promises() {
    let defining = |text: &str| run(&format!("{SHAPES}\n{text}\nendclass"));
    has_error(defining("class A extends Shape"), "E1373");
    has_error(defining("class A implements HasArea\nvar name: string"), "E1349");
    has_error(defining("class A extends Dot\ndef Area(): string\nenddef"), "E1383");
    has_error(defining("class A extends Dot\nvar x = 1"), "E1369");
    has_error(defining("class A extends A"), "E1354");
    has_error(defining("class A extends Planet"), "E1354");
}

#[test]
fn builtins_ask_an_object() {
    let class =
        "class A\ndef len(): number\nreturn 3\nenddef\ndef string(): string\nreturn 'an A'\nenddef\nendclass";
    assert_eq!(
        run(&format!("{class}\ng:r = [len(A.new()), string([A.new()]), printf('%s', A.new())]")),
        "[3, '[an A]', 'an A']"
    );
}

#[test]
fn enums_have_fixed_values() {
    gives("g:r = [Planet.Mars.moons, Planet.Mars.Next().name, len(Planet.values)]", "[2, 'Earth', 2]");
    gives("g:r = string(Planet.Mars)", "'enum Planet.Mars {name: ''Mars'', ordinal: 1, moons: 2}'");
    refuses("Planet.Mars = Planet.Earth", "E1423");
    refuses("echo Planet.Pluto", "E1422");
}

#[test]
fn an_imported_class_starts_its_variables_in_its_own_script() {
    let sandbox = Sandbox::default();
    sandbox.write("base.vim", "vim9script\nvar start = 4\nexport class Base\nvar n = start\nendclass");
    sandbox.write(
        "main.vim",
        "vim9script\nimport './base.vim'\nclass A extends base.Base\nendclass\n\
        def F(it: base.Base): number\nreturn it.n\nenddef\ng:r = F(A.new())",
    );
    assert_eq!(sandbox.after("source main.vim", "g:r"), "4");
}

const NODE: &str = "class Node\npublic var next: any\nendclass";

#[test]
fn a_chain_of_a_million_objects_is_freed() {
    let script = "def F()\nvar head = Node.new()\nfor _ in range(1000000)\nhead = Node.new(head)\nendfor\n\
        try\nstring(head)\ncatch /E724/\ng:r = 'too deep'\nendtry\nenddef\nF()\ng:r ..= ', and freed'";
    assert_eq!(run(&format!("{NODE}\n{script}")), "'too deep, and freed'");
}

#[test]
fn a_cycle_of_objects_is_collected() {
    // The lambda lives as long as the object that holds it. Vim has no such way to tell.
    let script = "def F()\nvar node = Node.new()\nnode.next = [node, () => 1]\ng:name = get(node.next[1], 'name')\nenddef\n\
        F()\ng:r = [exists('*' .. g:name)]\nv:testing = 1\ntest_garbagecollect_now()\ng:r += [exists('*' .. g:name)]";
    assert_eq!(run(&format!("{NODE}\n{script}")), "[1, 0]");
}
