//! Reading, printing and the dialog.

use std::rc::Rc;

use super::{Student, Value};

const END: &str = "ERROR (no more input) : END-OF-FILE encountered";

pub fn list(items: Vec<Value>, tail: Value) -> Value {
    items.into_iter().rfold(tail, |rest, item| Value::Pair(Rc::new((item, rest))))
}

pub fn items(mut value: &Value) -> (Vec<Value>, Value) {
    let mut items = Vec::new();
    while let Value::Pair(pair) = value {
        items.push(pair.0.clone());
        value = &pair.1;
    }
    (items, value.clone())
}

impl Student {
    pub fn has(&self, slip: &str) -> bool {
        self.slip == slip
    }

    fn is_exit(&self, items: &[Value]) -> bool {
        let [Value::Symbol(name), rest @ ..] = items else { return false };
        name == "exit" && (rest.is_empty() || self.has("any exit"))
    }

    pub fn dialog(mut self) -> String {
        (self.out, self.line) = ("Welcome to OurScheme!\n".into(), 1);
        loop {
            self.out += "\n> ";
            let reply = self.read().and_then(|form| match (self.project, items(&form)) {
                (1, (all, Value::Nil)) if self.is_exit(&all) => Err(String::new()),
                (1, _) => Ok(form),
                _ => self.top(&form),
            });
            match reply {
                Err(last) if last.is_empty() || last == END => {
                    return self.out + &last + "\nThanks for using OurScheme!\n";
                }
                Ok(Value::Defined) => {}
                _ => {
                    self.out +=
                        &(reply.map_or_else(|error| error, |value| self.show(&value, 0)) + "\n")
                }
            }
        }
    }

    pub fn show(&self, value: &Value, indent: usize) -> String {
        match value {
            Value::Nil => "nil".into(),
            Value::Int(n) => n.to_string(),
            Value::Float(x, _) if self.has("truncates floats") => {
                format!("{:.3}", (x * 1000.0).trunc() / 1000.0)
            }
            Value::Float(x, _) if self.has("rounds ties up") => format!("{:.3}", x * (1.0 + 1e-15)),
            Value::Float(x, _) => format!("{x:.3}"),
            Value::Text(text, _) => format!("\"{text}\""),
            Value::Symbol(name) => name.clone(),
            Value::Builtin(name) => format!("#<procedure {name}>"),
            Value::Procedure(procedure) => format!("#<procedure {}>", procedure.0),
            Value::Pair(_) => {
                let (mut all, tail) = items(value);
                all.extend(
                    (!matches!(tail, Value::Nil))
                        .then(|| [Value::Symbol(".".into()), tail])
                        .into_iter()
                        .flatten(),
                );
                let (lines, margin) =
                    (all.iter().map(|item| self.show(item, indent + 2)), " ".repeat(indent));
                format!("( {}\n{margin})", lines.collect::<Vec<_>>().join(&format!("\n{margin}  ")))
            }
            _ => "#t".into(),
        }
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let c = self.input.get(self.at).copied().filter(|&c| wanted(c))?;
        let width = match c {
            '\t' if self.has("tabs are wide") => 8,
            _ if self.has("columns are bytes") => c.len_utf8(),
            _ => 1,
        };
        (self.at, self.line, self.column) = if c == '\n' {
            (self.at + 1, self.line + 1, 0)
        } else {
            (self.at + 1, self.line, self.column + width)
        };
        Some(c)
    }

    fn drop_line(&mut self) {
        while self.take(|c| c != '\n').is_some() {}
        self.take(|_| true);
    }

    pub fn read(&mut self) -> Result<Value, String> {
        let result = self.token().and_then(|token| self.expression(token));
        let next = self.input[self.at..].iter().find(|&&c| c != ' ' && c != '\t');
        let is_done = matches!(next, Some('\n' | ';')) && !self.has("line after expression");
        if if result.is_err() { !self.has("keeps the bad line") } else { is_done } {
            self.drop_line();
        }
        (self.line, self.column) = (1, 0);
        result
    }

    /// Returns the next token's text and column.
    fn token(&mut self) -> Result<(String, usize), String> {
        while let Some(blank) = self.take(|c| c.is_whitespace() || c == ';') {
            if blank == ';' {
                self.drop_line();
                self.line -= usize::from(self.has("comments are no lines") && self.line > 0);
            }
        }
        let (mut text, column) = (String::from(self.take(|_| true).ok_or(END)?), self.column);
        if text == "\"" {
            while let Some(c) = self.take(|c| c != '\n') {
                text.push(c);
                match c {
                    '"' => return Ok((text, column)),
                    '\\' => text.extend(self.take(|c| c != '\n')),
                    _ => {}
                }
            }
            if self.at == self.input.len() && self.has("tokens need an end") {
                return Err(END.into());
            }
            let column = self.column + usize::from(!self.has("quote column"));
            return Err(format!(
                "ERROR (no closing quote) : END-OF-LINE encountered at Line {} Column {column}",
                self.line
            ));
        }
        let ends = if self.has("quote ends no word") { "()\";" } else { "()\";'" };
        while !"()'".contains(&text)
            && let Some(c) = self.take(|c| !c.is_whitespace() && !ends.contains(c))
        {
            text.push(c);
        }
        if self.at == self.input.len() && !"()'".contains(&text) && self.has("tokens need an end") {
            return Err(END.into());
        }
        if text.contains(char::is_control) && !self.has("control characters are letters") {
            return Err("ERROR (unexpected character)".into());
        }
        Ok((text, column))
    }

    fn unexpected(
        &self,
        wanted: &str,
        (mut text, column): (String, usize),
    ) -> Result<Value, String> {
        if self.has("prints the token") {
            text = self.show(&self.atom(&text), 0);
        }
        Err(format!(
            "ERROR (unexpected token) : {wanted} expected \
             when token at Line {} Column {column} is >>{text}<<",
            self.line
        ))
    }

    fn expression(&mut self, token: (String, usize)) -> Result<Value, String> {
        let mut all = Vec::new();
        match token.0.as_str() {
            ")" | "." => self.unexpected("atom or '('", token),
            "'" => self
                .token()
                .and_then(|next| self.expression(next))
                .map(|quoted| list(vec![Value::Symbol("quote".into()), quoted], Value::Nil)),
            "(" => loop {
                match self.token()? {
                    (text, _) if text == ")" => return Ok(list(all, Value::Nil)),
                    (text, _) if text == "." && !all.is_empty() => {
                        let (tail, close) =
                            (self.token().and_then(|next| self.expression(next))?, self.token()?);
                        return if close.0 == ")" {
                            Ok(list(all, tail))
                        } else {
                            self.unexpected("')'", close)
                        };
                    }
                    next => all.push(self.expression(next)?),
                }
            },
            text => Ok(self.atom(text)),
        }
    }

    fn atom(&self, text: &str) -> Value {
        let is_numeric =
            text.trim_start_matches(['+', '-']).chars().all(|c| c.is_ascii_digit() || c == '.');
        match text {
            "t" if self.has("t is a symbol") => Value::Symbol(text.into()),
            "+." | "-." if self.has("a lone sign is a number") => Value::Float(0.0, text.into()),
            "nil" | "#f" => Value::Nil,
            "t" | "#t" => Value::True,
            _ if text.starts_with('"') => {
                let decode = |part: &str| {
                    part.replace("\\n", "\n").replace("\\t", "\t").replace("\\\"", "\"")
                };
                let parts = text[1..text.len() - 1].split("\\\\").map(decode);
                let parts = parts
                    .map(|part| if self.has("any escape") { part.replace('\\', "") } else { part });
                Value::Text(parts.collect::<Vec<_>>().join("\\").into(), false)
            }
            _ if self.has("keeps the plus") && text.starts_with('+')
                || self.has("keeps zeros") && text.starts_with("00") =>
            {
                Value::Symbol(text.into())
            }
            _ => text
                .parse()
                .map(Value::Int)
                .ok()
                .or(text.parse().ok().filter(|_| is_numeric).map(|x| Value::Float(x, text.into())))
                .unwrap_or(Value::Symbol(text.into())),
        }
    }
}
