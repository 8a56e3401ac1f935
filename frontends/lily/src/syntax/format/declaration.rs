//! Formats declarations: variables, functions, classes, enums and imports.

use super::Formatter;
use super::layout::When;
use super::writer::Blank;
use crate::syntax::token::Kind;
use crate::syntax::tree::{Binding, Class, Define, Enum, ForwardClass, Header, Import, Param};

impl Formatter<'_> {
    pub(super) fn bindings(&mut self, bindings: &[Binding]) {
        self.separated(bindings, |formatter, binding| formatter.introduced(binding.value, 1));
    }

    pub(super) fn imports(&mut self, imports: &[Import]) {
        self.out.token();
        self.out.space();
        self.separated(imports, |formatter, import| {
            if !import.items.is_empty() {
                formatter.bracketed(&import.items, |formatter, _| formatter.out.token());
                formatter.out.space();
            }
            formatter.out.words_before(import.alias.unwrap_or(import.path).span.end());
        });
    }

    /// Items with commas between them: on one line, or one on each.
    fn separated<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.out.token();
                self.spaced_break(1);
            }
            write(self, item);
        }
    }

    /// [Separated](Self::separated) items in brackets, which get lines of their own if needed.
    fn bracketed<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        let group = self.out.open();
        self.out.token();
        self.out.line_break(When::Broken, 1);
        self.separated(items, write);
        self.closing_bracket();
        self.out.close(group);
    }

    fn params(&mut self, params: &[Param]) {
        if params.is_empty() {
            return;
        }
        self.bracketed(params, |formatter, param| match param.default {
            Some(default) => formatter.introduced(default, 1),
            None => {
                let annotation = &formatter.tree.annotations[param.slot.annotation];
                formatter.out.words_before(annotation.span.end());
                formatter.out.accept(Kind::Ellipsis);
            }
        });
    }

    /// From the first keyword to the end of the parameters.
    fn header(&mut self, header: &Header) {
        self.out.words_before(header.generics.last().unwrap_or(&header.name).span.end());
        self.out.accept(Kind::BracketClose);
        self.params(&header.params);
    }

    fn words_before_brace(&mut self) {
        self.out.words_while(|token| token.kind != Kind::BraceOpen);
        self.out.space();
    }

    pub(super) fn define(&mut self, define: &Define) {
        self.header(&define.header);
        self.words_before_brace();
        match &define.body {
            Some(body) => self.block(body),
            None => self.forward_body(),
        }
    }

    /// `{ ... }`
    fn forward_body(&mut self) {
        self.out.token();
        self.out.space();
        self.out.token();
        self.out.space();
        self.out.token();
    }

    pub(super) fn class(&mut self, class: &Class) {
        self.header(&class.header);
        if let Some(parent) = &class.parent {
            self.out.space();
            self.out.words_before(parent.name.span.end());
            if !parent.args.is_empty() {
                self.arguments(&parent.args);
            }
        }
        self.out.space();
        self.block(&class.body);
    }

    pub(super) fn forward_class(&mut self, class: &ForwardClass) {
        self.words_before_brace();
        if class.methods.is_empty() {
            return self.forward_body();
        }
        self.out.token();
        for (index, method) in class.methods.iter().enumerate() {
            self.out.new_line(1, if index == 0 { Blank::Never } else { Blank::AsWritten });
            self.define(method);
        }
        self.closing_brace(1);
    }

    pub(super) fn enumeration(&mut self, enumeration: &Enum) {
        self.words_before_brace();
        self.out.token();
        for (index, variant) in enumeration.variants.iter().enumerate() {
            self.out.new_line(1, if index == 0 { Blank::Never } else { Blank::AsWritten });
            self.out.accept(Kind::Docblock);
            self.out.token();
            self.params(&variant.params);
            if let Some(value) = variant.value {
                self.out.space();
                self.introduced(value, 1);
            }
            self.out.accept(Kind::Comma);
        }
        for &method in &enumeration.methods {
            self.out.new_line(1, Blank::Always);
            self.statement(method);
        }
        self.closing_brace(1);
    }
}
