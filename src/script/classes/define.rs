//! From the text of a class, an interface or an enum to the thing itself.

use std::rc::Rc;

use super::{conform, members};
use crate::base::bytes::cat;
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{
    Assign, Attributes, Body, ClassText, Declare, Definition, Dialect, Expr, Kind, MethodText, Name, Param,
    Stmt, Subscript, Target, Targets, VariableText,
};
use crate::engine::script::class::{
    Class, ClassKind, Member, MemberId, Members, Method, Side, Variable, counterpart,
};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::{Function, Namespace};
use crate::engine::script::value::Dict;
use crate::engine::script::{Object, Str, Type, Value};
use crate::script::invoke::{Receiver, invoke};
use crate::script::{call, compile, define, eval, generics, in_frame, types, variable};

/// The variables that every value of an enum has before its own.
const OF_ENUM_VALUES: [(&str, Type); 2] = [("name", Type::String), ("ordinal", Type::Number)];

pub fn define(ed: &mut Editor, frame: &Rc<Frame>, text: &ClassText, exported: bool) -> Result {
    let first_line = std::mem::replace(&mut ed.script.line, text.last_line);
    let parent = text.extends.as_ref().map(|name| parent(ed, frame, text, name)).transpose()?;
    let implemented =
        text.implements.iter().map(|name| interface(ed, frame, text, name)).collect::<Result<Vec<_>>>()?;
    let mut interfaces = parent.as_ref().map(|parent| parent.interfaces.clone()).unwrap_or_default();
    for interface in &implemented {
        interfaces.extend(std::iter::successors(Some(interface.clone()), |it| it.parent.clone()));
    }
    let (members, statics) = Default::default();
    let class =
        Rc::new(Class { name: text.name.clone(), kind: text.kind, parent, interfaces, members, statics });
    ed.script.line = first_line;
    variable::declare_type(ed, frame, &text.name, Value::Class(Some(class.clone())), exported)?;

    let space = Namespace { class: Some(class.clone()), parent: frame.space.clone(), ..Namespace::default() };
    let inside = Rc::new(Frame { space: Some(Rc::new(space)), ..frame.sibling(Dialect::Vim9) });
    let mut builder = Builder { frame: &inside, class: &class, text, members: Members::default() };
    let outcome = in_frame(ed, &inside, |ed| builder.build(ed, &implemented));
    if outcome.is_err() {
        frame.space.iter().for_each(|space| drop(space.vars.remove(&text.name)));
    }
    outcome
}

fn parent(ed: &mut Editor, frame: &Frame, text: &ClassText, name: &Str) -> Result<Rc<Class>> {
    let is_interface = |kind| kind == ClassKind::Interface;
    match types::item(ed, frame, name)? {
        None if *name != text.name => bail!(1353, "Class name not found: {name}"),
        Some(Value::Class(Some(class)))
            if class.kind != ClassKind::Enum && is_interface(class.kind) == is_interface(text.kind) =>
        {
            Ok(class)
        }
        _ => bail!(1354, "Cannot extend {name}"),
    }
}

fn interface(ed: &mut Editor, frame: &Frame, text: &ClassText, name: &Str) -> Result<Rc<Class>> {
    match types::item(ed, frame, name)? {
        None if *name != text.name => bail!(1346, "Interface name not found: {name}"),
        Some(Value::Class(Some(class))) if class.kind == ClassKind::Interface => Ok(class),
        _ => bail!(1347, "Not a valid interface: {name}"),
    }
}

struct Builder<'a> {
    /// Inside the class.
    frame: &'a Rc<Frame>,
    class: &'a Rc<Class>,
    text: &'a ClassText,
    members: Members,
}

impl Builder<'_> {
    fn build(&mut self, ed: &mut Editor, implemented: &[Rc<Class>]) -> Result {
        let (class, text) = (self.class, self.text);
        if let Some(inherited) = class.parent.as_ref().and_then(|parent| parent.members.get()) {
            self.members.of_objects = inherited.of_objects.clone();
            self.members.initializers = inherited.initializers.clone();
        }
        if text.kind == ClassKind::Enum {
            self.enum_variables();
        }
        self.variables(ed)?;
        text.methods.iter().try_for_each(|method| self.method(ed, method))?;
        let has_constructor = text.methods.iter().any(|method| matches!(&*method.name, b"new" | b"_new"));
        if !has_constructor && matches!(text.kind, ClassKind::Concrete | ClassKind::Enum) {
            self.method(ed, &self.default_constructor())?;
        }
        ed.script.line = text.last_line;
        conform::nothing_abstract(text.kind, &self.members.of_objects)?;
        implemented.iter().try_for_each(|it| conform::implementing(ed, &self.members.of_objects, it))?;

        let mut members = std::mem::take(&mut self.members);
        let own = &mut members.of_class;
        let constructor = own.methods.get(&b"new"[..]).map(|method| method.function.clone());
        if text.kind == ClassKind::Enum {
            own.methods.retain(|_, method| !method.function.definition.has(Attributes::CONSTRUCTOR));
        }
        class.statics.replace(own.variables.values().map(|variable| variable.ty().zero()).collect());
        class.members.set(members).map_err(|_| err!(1363, "Incomplete type"))?;
        if let Some(constructor) = constructor.filter(|_| text.kind == ClassKind::Enum) {
            self.enum_values(ed, &constructor)?;
        }
        for variable in text.variables.iter().filter(|variable| variable.is_static) {
            if let Some(value) = &variable.value {
                self.set_static(&variable.name, eval::eval(ed, self.frame, value)?)?;
            }
        }
        Ok(())
    }

    fn variable(&self, name: impl Into<Str>, ty: Type, declare: Declare) -> Variable {
        Variable {
            id: MemberId::fresh(),
            name: name.into(),
            owner: self.class.clone(),
            ty: ty.into(),
            declare,
            is_public: false,
            start: None,
        }
    }

    fn add(&mut self, side: Side, variable: Variable) {
        let table =
            if side == Side::Class { &mut self.members.of_class } else { &mut self.members.of_objects };
        table.variables.insert(variable.name.clone(), Rc::new(variable));
    }

    fn enum_variables(&mut self) {
        let own_type = Type::Object(Some(self.class.clone()));
        for (name, ty) in OF_ENUM_VALUES {
            self.add(Side::Object, self.variable(name, ty, Declare::Const));
        }
        for value in &self.text.values {
            self.add(
                Side::Class,
                Variable { is_public: true, ..self.variable(&value.name, own_type.clone(), Declare::Final) },
            );
        }
        self.add(Side::Class, self.variable("values", Type::list(own_type), Declare::Const));
    }

    fn variables(&mut self, ed: &mut Editor) -> Result {
        let mut variables = Vec::new();
        for text in &self.text.variables {
            ed.script.line = text.line;
            let ty =
                text.ty.as_ref().map_or(Ok(Type::Unknown), |ty| types::resolve(ed, self.frame, &[], ty))?;
            if ty == Type::Void {
                bail!(1330, "Invalid type used in variable declaration: void");
            }
            variables.push((
                text,
                Variable { is_public: text.is_public, ..self.variable(&text.name, ty, text.declare) },
            ));
        }
        ed.script.line = self.text.last_line;
        let with_values = || variables.iter().filter(|(text, _)| !text.is_static && text.value.is_some());
        // Where all first values are constants, a new object is a copy of those, and no code runs.
        let are_constant = with_values().all(|(text, variable)| constant(text, variable).is_some());
        if !are_constant {
            let body = with_values().map(|(text, _)| initialization(text)).collect();
            let attributes = Attributes::VIM9 | Attributes::METHOD | Attributes::SETS_UP;
            let definition =
                Definition { body: Body::Parsed(body, Str::EMPTY), ..Definition::new(attributes) };
            self.members.initializers.push(self.function(ed, b"new", definition));
        }
        for (text, mut variable) in variables {
            if text.is_static {
                self.add(Side::Class, variable);
                continue;
            }
            let inherited = &self.members.of_objects.variables;
            match inherited.get(&text.name).or(inherited.get(&counterpart(&text.name))) {
                Some(old) if self.text.kind == ClassKind::Interface => conform::same_type(&variable, old)?,
                Some(_) => bail!(1369, "Duplicate variable: {}", text.name),
                None => {}
            }
            variable.start = if are_constant {
                constant(text, &variable)
            } else {
                text.value.as_ref().map(|_| Value::Void)
            };
            variable.start.iter().filter(|_| are_constant).for_each(|start| variable.infer(&Type::of(start)));
            self.add(Side::Object, variable);
        }
        Ok(())
    }

    fn function(&self, ed: &Editor, name: &[u8], definition: Definition) -> Rc<Function> {
        let name = call::script_local(self.frame.script, &cat![self.text.name, ".", name]);
        define::new_function(ed, self.frame, name, &Rc::new(definition), false)
    }

    fn default_constructor(&self) -> MethodText {
        let given = if self.text.kind == ClassKind::Enum { OF_ENUM_VALUES.len() } else { 0 };
        let param = |name: &Str| Param {
            name: Str::concat(b"this.", name),
            ty: None,
            default: Some((Expr::Const(Value::None), "v:none".into())),
        };
        let params = self.members.of_objects.variables.keys().skip(given).map(param).collect();
        let attributes =
            Attributes::VIM9 | Attributes::METHOD | Attributes::CONSTRUCTOR | Attributes::SETS_UP;
        let definition = Definition { params, ..Definition::new(attributes) };
        MethodText { line: self.text.last_line, name: "new".into(), definition }
    }

    fn method(&mut self, ed: &mut Editor, text: &MethodText) -> Result {
        ed.script.line = text.line;
        let (name, mut definition) = (&text.name, types::defined(ed, self.frame, &text.definition)?);
        compile::check_parameter_names(ed, self.frame, &definition)?;
        if definition.has(Attributes::CONSTRUCTOR) {
            definition.result = Some(Type::Object(Some(self.class.clone())));
        }
        for param in definition.params.iter_mut().chain(&mut definition.rest) {
            if self.members.of_class.variables.contains_key(&param.name) {
                bail!(1340, "Argument already declared in the class: {}", param.name);
            }
            if let Some(member) = param.member() {
                param.ty =
                    Some(self.members.of_objects.variables.get(member).map_or(Type::Any, |it| it.ty()));
            }
        }
        let is_of_objects = definition.has(Attributes::METHOD) && !definition.has(Attributes::CONSTRUCTOR);
        let lines = if let Body::Lines(lines) = &definition.body { lines.len() } else { 0 };
        let function = self.function(ed, name, definition);
        ed.script.line += lines + 1;
        conform::builtin_method(ed, name, &function)?;
        ed.script.line = self.text.last_line;
        if let Some(parent) = self.class.parent.as_ref().filter(|_| is_of_objects) {
            conform::overriding(ed, parent, name, &function)?;
        }
        let table = if is_of_objects { &mut self.members.of_objects } else { &mut self.members.of_class };
        let fresh =
            || Method { id: MemberId::fresh(), owner: self.class.clone(), function: function.clone() };
        table.methods.entry(name.clone()).or_insert_with(fresh).function = function.clone();
        Ok(())
    }

    /// Vim does not check the first value of a class variable against its type, so scripts start one as `null`.
    fn set_static(&self, name: &[u8], value: Value) -> Result {
        let Some(Member::Variable(slot, variable)) = self.class.table(Side::Class).get(name) else {
            return Ok(());
        };
        variable.infer(&Type::of(&value));
        members::put(&Value::Class(Some(self.class.clone())), slot, variable, value)
    }

    fn enum_values(&self, ed: &mut Editor, constructor: &Rc<Function>) -> Result {
        let mut all = Vec::new();
        for (ordinal, value) in self.text.values.iter().enumerate() {
            ed.script.line = value.line;
            let resolved = value.types.iter().flatten().map(|ty| types::resolve(ed, self.frame, &[], ty));
            let types = resolved.collect::<Result<Vec<_>>>()?;
            ed.script.line = self.text.last_line;
            let constructor = if types.is_empty() {
                constructor.clone()
            } else {
                generics::instance(ed, constructor, &types)?
            };
            let (object, mut args) = (Object::blank(self.class), eval::all(ed, self.frame, &value.args)?);
            object.set(0, value.name.clone().into());
            object.set(1, ordinal.into());
            all.push(invoke(ed, &constructor, &mut args, Receiver::Object(&object))?);
            self.set_static(&value.name, object.into())?;
        }
        self.set_static(b"values", all.into())
    }
}

/// The first value of a variable, if it is a constant of the right type.
fn constant(text: &VariableText, variable: &Variable) -> Option<Value> {
    let plain = |expr: &Expr| if let Expr::Const(value) = expr { Some(value.clone()) } else { None };
    let (ty, can_change) = (variable.ty(), text.declare != Declare::Const);
    let value = match (text.value.as_ref()?, &ty) {
        (Expr::List(items), Type::List(_)) if can_change => {
            items.iter().map(plain).collect::<Option<Value>>()?
        }
        (Expr::Dict(entries), Type::Dict(_)) if can_change && entries.is_empty() => Dict::new().into(),
        (expr, _) => plain(expr)?,
    };
    ty.admits(&value).then(|| ty.imposed(value))
}

/// `this.name = value`
fn initialization(text: &VariableText) -> Stmt {
    let this = Expr::Var(Box::new(Name::new(b"this")));
    let place = Expr::Chain(Box::new(this), vec![Subscript::Member(text.name.clone())]);
    let list = vec![Target { place, text: text.name.clone(), ty: None }];
    let targets = Targets { list, unpack: false, has_rest: false };
    let value = text.value.clone().map(|value| Expr::Line(1, Box::new(value)));
    Stmt::implied(
        0,
        "var",
        Kind::Assign(Box::new(Assign { declare: Declare::No, targets, operator: None, value })),
    )
}
