#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"

namespace structlang::syntax {

enum class TokenKind : std::uint8_t { name, keyword, number, text, unit, symbol, newline, comment, bad };

struct Token {
  TokenKind kind = TokenKind::bad;
  std::uint16_t type = 0;  ///< the grammar's number for it
  Span span;
  std::string_view text;  ///< into the source

  /// For keywords and symbols.
  [[nodiscard]] bool is(std::string_view spelling) const {
    return (kind == TokenKind::symbol || kind == TokenKind::keyword) && text.size() == spelling.size() &&
           text[0] == spelling[0] && (text.size() == 1 || text == spelling);
  }
  [[nodiscard]] bool is_any(std::initializer_list<std::string_view> spellings) const {
    return std::any_of(spellings.begin(), spellings.end(), [&](std::string_view spelling) { return is(spelling); });
  }
  [[nodiscard]] bool opens() const { return is("(") || is("[") || is("{"); }
  [[nodiscard]] bool closes() const { return is(")") || is("]") || is("}"); }
  [[nodiscard]] bool separates() const { return kind == TokenKind::newline || is(","); }
  /// Whether a bracket after it would be a call or an index, and a sign after it an operator.
  [[nodiscard]] bool ends_value() const {
    return kind == TokenKind::name || kind == TokenKind::number || kind == TokenKind::unit || kind == TokenKind::text ||
           closes() || is("true") || is("false");
  }
  /// For a comment: without the spaces at its end.
  [[nodiscard]] std::string_view trimmed() const { return text.substr(0, text.find_last_not_of(" \t") + 1); }
};

/// Every token of a file, with its comments and line ends. A `bad` token has been reported.
std::vector<Token> tokenise(const Sources& sources, std::uint32_t file, Diagnostics& diagnostics);

/// The reserved words.
std::vector<std::string> keywords();

/// A `{` or `}` that the source lacks, put just behind a token so that the rest can be read.
Token missing_brace(const Token& behind, bool opening);

}  // namespace structlang::syntax
