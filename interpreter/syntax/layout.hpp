#pragma once

#include <vector>

#include "syntax/tokens.hpp"

namespace structlang::syntax {

/// How deep brackets may nest.
inline constexpr std::size_t nesting_limit = 200;
/// How many operators may stand one over another in a statement.
inline constexpr std::size_t chain_limit = 1000;

/// The tokens that the parser reads: no comments, a line end only where it ends a statement, and every bracket paired.
/// A bracket with no partner and a number with a decimal comma are reported and become `bad`.
std::vector<Token> lay_out(std::vector<Token> all, const SourceFile& source, Diagnostics& diagnostics);

}  // namespace structlang::syntax
