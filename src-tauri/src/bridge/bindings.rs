//! Derives the page's TypeScript types from the table of commands.

use std::collections::BTreeMap;

use ts_rs::{Config, TS, TypeVisitor};

#[derive(Default)]
pub struct Bindings {
    commands: BTreeMap<&'static str, String>,
    declarations: BTreeMap<String, String>,
}

fn config() -> Config {
    Config::new().with_large_int("number")
}

impl Bindings {
    pub fn add<Request: TS + 'static, Reply: TS + 'static>(&mut self, name: &'static str) {
        self.visit::<Request>();
        self.visit::<Reply>();
        let (request, reply) = (Request::name(&config()), Reply::name(&config()));
        self.commands.insert(name, format!("  {name}: {{ request: {request}; reply: {reply} }};\n"));
    }

    pub fn text(self) -> String {
        let commands: String = self.commands.into_values().collect();
        let declarations = self.declarations.into_values().map(|text| format!("\nexport {text}\n"));
        let text = format!(
            "// Generated from the Rust types by `UPDATE_BINDINGS=1 cargo test --workspace bindings`.\n\n\
             export type Commands = {{\n{commands}}};\n{}",
            declarations.collect::<String>()
        );
        text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }
}

impl TypeVisitor for Bindings {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        T::visit_generics(self);
        // Only named types have an output path; the rest are spelled out where they are used.
        if T::output_path().is_some() {
            let (name, declaration) = (T::ident(&config()), T::decl(&config()));
            match self.declarations.insert(name.clone(), declaration.clone()) {
                Some(earlier) => assert_eq!(earlier, declaration, "two types are called {name}"),
                None => T::visit_dependencies(self),
            }
        }
    }
}
