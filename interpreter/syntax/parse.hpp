#pragma once

#include "base/diagnostic.hpp"
#include "syntax/ast.hpp"
#include "syntax/tokens.hpp"

namespace structlang::syntax {

/// Never gives up: what does not parse is reported and becomes a broken statement or an error expression.
/// Nodes are numbered from `next_id`, which is advanced.
Module parse_module(const Sources& sources, std::uint32_t file, NodeId& next_id, Diagnostics& diagnostics);
/// The same, from the file's tokens.
Module parse_module(std::vector<Token> all, const Sources& sources, std::uint32_t file, NodeId& next_id,
                    Diagnostics& diagnostics);

/// Reads a whole file as one expression.
Expr parse_expression(const Sources& sources, std::uint32_t file, NodeId& next_id, Diagnostics& diagnostics);

}  // namespace structlang::syntax
