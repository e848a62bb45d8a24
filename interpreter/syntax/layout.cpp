#include "syntax/layout.hpp"

#include "syntax/brackets.hpp"
#include "syntax/decimal_commas.hpp"

namespace structlang::syntax {
namespace {

bool wants_more(const Token& token) {
  if (token.kind == TokenKind::symbol) return !token.closes() && !token.is("?");
  return token.is_any({"if", "then", "else", "and", "or", "not", "in", "within"});
}

/// Whether the line that starts with `next` cannot be what the unfinished line before it lacks.
bool starts_afresh(const Token& last, const Token& next, const Token& second) {
  if (only_starts_statements(next) || next.is_any({"expect", "require", "for"})) return true;
  if (next.kind != TokenKind::name) return false;
  return second.kind == TokenKind::name || (last.is("=") && second.is_any({"=", "{"}));
}

/// Whether the line end between `last` and `next` is only white space, wherever it stands.
bool continues(const Token& last, const Token& next, const Token& second) {
  // Text that is not a table's key is a guard's message or a clause's reference.
  if (next.kind == TokenKind::text && !second.is("=")) return true;
  if (last.is_any({"{", ","}) || next.is_any({"then", "else", "@", "{", "}", ","})) return true;
  return wants_more(last) && !starts_afresh(last, next, second);
}

/// An unclosed bracket is taken to reach as far as the lines are indented under it.
bool inside_brackets(const Bracketed& file, std::size_t line_end, const SourceFile& source) {
  const std::vector<Token>& tokens = file.tokens;
  std::size_t open = file.enclosing[line_end];
  while (open < tokens.size() && tokens[open].kind == TokenKind::bad) {
    const Token& next = tokens[line_end + 1];
    if (indentation(next, source) + (next.is_any({")", "]"}) ? 1 : 0) > indentation(tokens[open], source)) return true;
    open = file.enclosing[open];
  }
  return open < tokens.size() && !tokens[open].is("{");
}

std::vector<Token> join_lines(Bracketed file, const SourceFile& source) {
  std::vector<Token>& tokens = file.tokens;
  std::vector<bool> dropped(tokens.size());
  const Token* last = nullptr;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].kind == TokenKind::newline) {
      const Token second = i + 2 < tokens.size() ? tokens[i + 2] : Token{};
      dropped[i] = i + 1 == tokens.size() || tokens[i + 1].kind == TokenKind::newline || last == nullptr ||
                   continues(*last, tokens[i + 1], second) || inside_brackets(file, i, source);
      if (dropped[i]) continue;
    }
    // A comma after an unclosed bracket must not end the statement.
    const bool orphaned = file.enclosing[i] < tokens.size() && tokens[file.enclosing[i]].kind == TokenKind::bad;
    if (orphaned && tokens[i].is(",")) tokens[i].kind = TokenKind::bad;
    last = &tokens[i];
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (!dropped[i]) tokens[kept++] = tokens[i];
  }
  tokens.resize(kept);
  return std::move(tokens);
}

}  // namespace

std::vector<Token> lay_out(std::vector<Token> all, const SourceFile& source, Diagnostics& diagnostics) {
  std::optional<Bracketed> file = pair_brackets(std::move(all), source, diagnostics);
  if (!file) return {};
  refuse_decimal_commas(*file, diagnostics);
  return join_lines(std::move(*file), source);
}

}  // namespace structlang::syntax
