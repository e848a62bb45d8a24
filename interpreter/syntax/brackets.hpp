#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "syntax/tokens.hpp"

namespace structlang::syntax {

/// A file's tokens without its comments, and which bracket each stands in.
struct Bracketed {
  std::vector<Token> tokens;
  std::vector<std::size_t> enclosing;  ///< each token's opening bracket; the number of tokens for none
};

/// Reports brackets with no partner. A missing brace is supplied where the indentation shows its place, and any other
/// such bracket becomes `bad`. Nothing if brackets nest beyond the limit.
std::optional<Bracketed> pair_brackets(std::vector<Token> all, const SourceFile& source, Diagnostics& diagnostics);

/// Of the line that the token stands on.
std::size_t indentation(const Token& token, const SourceFile& source);

inline bool only_starts_statements(const Token& token) {
  return token.is_any({"let", "fn", "clause", "template", "import", "check", "show", "verify"});
}

}  // namespace structlang::syntax
