#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "syntax/tokens.hpp"

// Which tokens to give up after a fault, so that the rest can be read.
namespace structlang::syntax {

struct Range {
  std::size_t begin;
  std::size_t end;
};

/// The innermost statement or record entry around a token that is more than a BROKEN token already.
Range statement_around(const std::vector<Token>& tokens, std::size_t at);

/// What a `for` runs over or an `if` tests, when the fault lies there: the blocks of its body are then still declared.
std::optional<Range> heading_around(const std::vector<Token>& tokens, Range statement, std::size_t at);

/// Puts one BROKEN token in their place.
void mark_broken(std::vector<Token>& tokens, Range range);

/// Whether a fault among them has been told already.
bool reported(const std::vector<Token>& tokens, Range range);

}  // namespace structlang::syntax
