#include "syntax/recovery.hpp"

#include <StructParser.h>

#include <algorithm>
#include <utility>

namespace structlang::syntax {

using grammar::StructParser;

Range statement_around(const std::vector<Token>& tokens, std::size_t at) {
  struct Level {
    bool brace;
    std::size_t begin;
  };
  std::vector<Level> open;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const bool ends = !open.empty() && open.back().brace && (tokens[i].separates() || tokens[i].closes());
    if (ends) {
      const std::size_t begin = std::exchange(open.back().begin, i + 1);
      const bool spent = i == begin || (i == begin + 1 && tokens[begin].type == StructParser::BROKEN);
      if (begin <= at && at <= i && !spent) return {begin, i};
    }
    if (tokens[i].opens()) open.push_back({tokens[i].is("{"), i + 1});
    if (tokens[i].closes() && !open.empty()) open.pop_back();
  }
  return {0, tokens.size()};
}

std::optional<Range> heading_around(const std::vector<Token>& tokens, Range statement, std::size_t at) {
  const bool loop = statement.end - statement.begin > 3 && tokens[statement.begin].is("for");
  if (!loop && !tokens[statement.begin].is("if")) return std::nullopt;
  const std::size_t begin = statement.begin + (loop ? 3 : 1);
  int depth = 0;
  for (std::size_t i = begin; i < statement.end; ++i) {
    if (depth == 0 && tokens[i].is("{")) {
      const bool mendable = begin <= at && at <= i && i > begin && tokens[begin].type != StructParser::BROKEN;
      return mendable ? std::optional(Range{begin, i}) : std::nullopt;
    }
    depth += tokens[i].opens() ? 1 : tokens[i].closes() ? -1 : 0;
  }
  return std::nullopt;
}

void mark_broken(std::vector<Token>& tokens, Range range) {
  const auto first = tokens.begin() + static_cast<std::ptrdiff_t>(range.begin);
  const auto last = tokens.begin() + static_cast<std::ptrdiff_t>(range.end);
  *first = {TokenKind::bad, StructParser::BROKEN, first->span.through((last - 1)->span), {}};
  tokens.erase(first + 1, last);
}

bool reported(const std::vector<Token>& tokens, Range range) {
  return std::any_of(tokens.begin() + static_cast<std::ptrdiff_t>(range.begin),
                     tokens.begin() + static_cast<std::ptrdiff_t>(range.end),
                     [](const Token& token) { return token.kind == TokenKind::bad; });
}

}  // namespace structlang::syntax
