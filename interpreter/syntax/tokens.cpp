#include "syntax/tokens.hpp"

#include <StructLexer.h>
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/encoding.hpp"
#include "syntax/utf8_stream.hpp"

namespace structlang::syntax {
namespace {

using grammar::StructLexer;

TokenKind kind_of(std::size_t type) {
  if (type >= StructLexer::LET && type <= StructLexer::VERIFY) return TokenKind::keyword;
  switch (type) {
    case StructLexer::NAME: return TokenKind::name;
    case StructLexer::NUMBER: return TokenKind::number;
    case StructLexer::TEXT: return TokenKind::text;
    case StructLexer::UNIT: return TokenKind::unit;
    case StructLexer::NEWLINE: return TokenKind::newline;
    case StructLexer::COMMENT: return TokenKind::comment;
    case StructLexer::OPEN_TEXT:
    case StructLexer::STRAY: return TokenKind::bad;
    default: return TokenKind::symbol;
  }
}

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::any_of(starts.begin(), starts.end(), [&](std::string_view start) { return text.starts_with(start); });
}

/// Other scripts have no units, so a name in one is left to be a name.
bool unit_follows(std::string_view rest, const std::vector<std::string>& reserved) {
  while (starts_with_any(rest, {" ", "\t", "\u00A0", "\u2009", "\u202F", "\u200B", "\uFEFF"})) {
    rest.remove_prefix(rest[0] == '\xE2' || rest[0] == '\xEF' ? 3 : rest[0] == '\xC2' ? 2 : 1);
  }
  if (rest.empty()) return false;
  if (starts_with_any(rest, {"%", "°", "‰", "€", "µ", "μ", "κ", "Κ", "Μ", "Ν"})) return true;
  const auto in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  const std::string_view word(rest.begin(), std::find_if_not(rest.begin(), rest.end(), in_word));
  return std::isalpha(static_cast<unsigned char>(rest[0])) != 0 &&
         std::find(reserved.begin(), reserved.end(), word) == reserved.end();
}

Diagnostic bad_token(const Token& token) {
  if (token.type == StructLexer::OPEN_TEXT) {
    return error_at(token.span, "unclosed-text", "this text has no closing quote")
        .hinting("end it with \" on the same line");
  }
  // Its number tells apart a character that cannot be seen, or that looks like another.
  const auto code = static_cast<std::uint32_t>(to_characters(token.text).front());
  const std::string number = code > ' ' && code <= '~' ? "" : fmt::format(" (U+{:04X})", code);
  Diagnostic error =
      error_at(token.span, "stray-character", fmt::format("`{}`{} means nothing here", token.text, number));
  if ((code >= 0x2000 && code <= 0x200A) || code == 0x3000)
    return std::move(error).hinting("it is a typesetter's space; write a plain one").offering(token.span, " ");
  if (starts_with_any(token.text, {"“", "”", "„", "«", "»", "'", "‘", "’"})) {
    return std::move(error).hinting("text stands in straight double quotes: \"").offering(token.span, "\"");
  }
  if (token.text == ";") return std::move(error).hinting("a new line or a comma ends a statement");
  if (starts_with_any(token.text, {"–", "—", "‐", "‑", "‒"})) return std::move(error).offering(token.span, "-");
  if (token.text == "²") return std::move(error).offering(token.span, "^2");
  if (token.text == "³") return std::move(error).offering(token.span, "^3");
  if (starts_with_any(token.text, {"&", "|", "!"})) return std::move(error).hinting("write `and`, `or` or `not`");
  return error;
}

}  // namespace

std::vector<std::string> keywords() {
  Utf8Stream nothing("");
  const StructLexer lexer(&nothing);
  std::vector<std::string> result;
  for (std::size_t type = StructLexer::LET; type <= StructLexer::VERIFY; ++type) {
    const std::string quoted = lexer.getVocabulary().getLiteralName(type);
    result.push_back(quoted.substr(1, quoted.size() - 2));
  }
  return result;
}

std::vector<Token> tokenise(const Sources& sources, std::uint32_t file, Diagnostics& diagnostics) {
  static const std::vector<std::string> reserved = keywords();
  const std::string_view text = sources[file].text();
  Utf8Stream input(text);
  StructLexer lexer(&input);
  lexer.removeErrorListeners();

  std::vector<Token> tokens;
  // Few files have shorter tokens, and the room that is not used is never touched.
  constexpr std::size_t bytes_a_token = 3;
  tokens.reserve(text.size() / bytes_a_token);
  std::size_t last_bad = 0;
  bool after_arrow = false;
  for (auto next = lexer.nextToken(); next->getType() != antlr4::Token::EOF; next = lexer.nextToken()) {
    const std::size_t type = next->getType();
    const auto begin = static_cast<std::uint32_t>(next->getStartIndex());
    const auto end = static_cast<std::uint32_t>(next->getStopIndex() + 1);
    tokens.push_back(
        {kind_of(type), static_cast<std::uint16_t>(type), {file, begin, end}, text.substr(begin, end - begin)});
    if (tokens.back().kind == TokenKind::bad && std::exchange(last_bad, next->getLine()) != next->getLine()) {
      diagnostics.add(bad_token(tokens.back()));
    }
    after_arrow =
        type == StructLexer::ARROW || (after_arrow && (type == StructLexer::NEWLINE || type == StructLexer::COMMENT));
    const bool takes_unit = type == StructLexer::NUMBER || type == StructLexer::CLOSE_ROUND ||
                            type == StructLexer::CLOSE_SQUARE || after_arrow;
    const bool unit = takes_unit && unit_follows(text.substr(end), reserved);
    lexer.setMode(unit ? static_cast<std::size_t>(StructLexer::UNITS) : antlr4::Lexer::DEFAULT_MODE);
  }
  return tokens;
}

Token missing_brace(const Token& behind, bool opening) {
  const Span span{behind.span.file, behind.span.end, behind.span.end};
  if (opening) return {TokenKind::symbol, StructLexer::OPEN_BRACE, span, "{"};
  return {TokenKind::symbol, StructLexer::CLOSE_BRACE, span, "}"};
}

}  // namespace structlang::syntax
