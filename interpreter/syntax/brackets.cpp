#include "syntax/brackets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "syntax/layout.hpp"

namespace structlang::syntax {
namespace {

std::string_view closer_of(const Token& open) { return open.text == "(" ? ")" : open.text == "[" ? "]" : "}"; }

std::size_t line_start(const Token& token, const SourceFile& source) {
  return std::string_view(source.text()).substr(0, token.span.begin).rfind('\n') + 1;
}

class Pairing {
 public:
  Pairing(const SourceFile& source, Diagnostics& diagnostics) : source_(source), diagnostics_(diagnostics) {}

  std::optional<Bracketed> run(std::vector<Token> all) {
    tokens_ = std::move(all);
    std::erase_if(tokens_, [](const Token& token) { return token.kind == TokenKind::comment; });
    std::ptrdiff_t unclosed = 0;
    for (const Token& token : tokens_) {
      if (token.kind == TokenKind::bad && token.text.starts_with('"')) first_on_line(token);
      unclosed += token.is("{") ? 1 : token.is("}") ? -1 : 0;
    }
    const auto missing = static_cast<std::size_t>(std::abs(unclosed));
    if (missing <= nesting_limit && unclosed > 0) supply_closing_braces(missing);
    if (missing <= nesting_limit && unclosed < 0) supply_opening_braces(missing);
    if (!pair()) return std::nullopt;
    return Bracketed{std::move(tokens_), std::move(enclosing_)};
  }

 private:
  [[nodiscard]] std::size_t indent(std::size_t i) const { return indentation(tokens_[i], source_); }

  /// False if the token's line has a fault already, which accounts for any other unpaired bracket on it.
  bool first_on_line(const Token& token) {
    const auto after = faulty_lines_.upper_bound(token.span.begin);
    if (after != faulty_lines_.begin() && token.span.begin <= std::prev(after)->second) return false;
    faulty_lines_.emplace(line_start(token, source_), source_.text().find('\n', token.span.begin));
    return true;
  }

  [[nodiscard]] bool starts_line(std::size_t i) const {
    return tokens_[i].kind != TokenKind::newline && (i == 0 || tokens_[i - 1].kind == TokenKind::newline);
  }

  void report_unclosed(const Token& open) {
    if (!first_on_line(open)) return;
    diagnostics_.add(error_at(open.span, "unclosed-bracket", fmt::format("this `{}` is never closed", open.text))
                         .hinting(fmt::format("add the missing `{}`", closer_of(open))));
  }

  void report_unopened(const Token& close, const Token* open) {
    if (!first_on_line(close)) return;
    Diagnostic error = error_at(close.span, "unopened-bracket", fmt::format("this `{}` closes nothing", close.text));
    if (open == nullptr || open->is("{")) return diagnostics_.add(std::move(error));
    diagnostics_.add(std::move(error).also(open->span, fmt::format("this is closed by `{}`", closer_of(*open))));
  }

  /// Counting alone would blame the outermost brace, so indentation tells which one was left open.
  void supply_closing_braces(std::size_t missing) {
    struct Open {
      std::size_t at;
      std::size_t indent;  ///< of the first line of its heading
    };
    std::vector<Token> result;
    std::vector<Open> open;
    const auto close_last = [&] {
      report_unclosed(tokens_[open.back().at]);
      auto at = result.end();
      while ((at - 1)->kind == TokenKind::newline) --at;
      result.insert(at, missing_brace(*(at - 1), false));
      open.pop_back();
      if (missing > 0) --missing;
    };
    const auto has_left = [&](const Open& brace, std::size_t i) {
      std::size_t first = brace.at + 1;
      while (tokens_[first].kind == TokenKind::newline) ++first;
      if (starts_line(first) && indent(first) <= brace.indent) return false;
      return indent(i) + (tokens_[i].closes() ? 1 : 0) <= brace.indent;
    };
    std::size_t heading = 0;
    std::vector<std::size_t> outer_headings;
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      const Token& token = tokens_[i];
      if (starts_line(i) && (token.kind != TokenKind::text || !open.empty())) heading = indent(i);
      if (token.is("(")) outer_headings.push_back(heading);
      if (token.is(")") && !outer_headings.empty()) {
        heading = outer_headings.back();
        outer_headings.pop_back();
      }
      while (missing > 0 && !open.empty() && starts_line(i) && has_left(open.back(), i)) close_last();
      if (token.is("{")) open.push_back({i, heading});
      if (token.is("}") && !open.empty()) open.pop_back();
      result.push_back(token);
    }
    while (!open.empty()) close_last();
    tokens_ = std::move(result);
  }

  /// A `}` that starts a line closes the nearest line above that is indented as it is, which must end in `{`.
  void supply_opening_braces(std::size_t missing) {
    struct Line {
      std::size_t indent;
      std::size_t last;  ///< its last token, in the result
      bool opens;
    };
    std::vector<Token> result;
    std::vector<Line> above;
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      if (starts_line(i)) {
        const std::size_t here = indent(i);
        const std::size_t before = above.size();
        while (!above.empty() && above.back().indent > here) above.pop_back();
        const bool level = !above.empty() && above.back().indent == here;
        if (missing > 0 && tokens_[i].is("}") && level && above.size() < before && !above.back().opens) {
          const auto last = result.begin() + static_cast<std::ptrdiff_t>(above.back().last);
          diagnostics_.add(
              error_at(last->span, "unopened-bracket", fmt::format("a `{{` is missing after `{}`", last->text))
                  .also(tokens_[i].span, "this would close it"));
          result.insert(last + 1, missing_brace(*last, true));
          --missing;
        }
        if (level) above.pop_back();
        above.push_back({here, 0, false});
      }
      if (tokens_[i].kind != TokenKind::newline) {
        above.back().last = result.size();
        above.back().opens = above.back().opens || tokens_[i].is("{");
      }
      result.push_back(tokens_[i]);
    }
    tokens_ = std::move(result);
  }

  /// What a closing bracket with no partner would have held is one broken statement: its line, and if it starts that
  /// line, those indented above it.
  void join_before(std::size_t close) {
    const bool reaches_up = starts_line(close) && !tokens_[close].is("}");
    for (std::size_t i = close; i-- > 0 && i != enclosing_[close] && tokens_[i].kind != TokenKind::bad;) {
      if (enclosing_[i] != enclosing_[close]) continue;
      const bool line_end = tokens_[i].kind == TokenKind::newline;
      if (line_end && !reaches_up) return;
      if (line_end && i + 1 != close && starts_line(i + 1) && indent(i + 1) <= indent(close)) return;
      if (line_end || tokens_[i].is(",")) tokens_[i].kind = TokenKind::bad;
    }
  }

  bool pair() {
    enclosing_.assign(tokens_.size(), tokens_.size());
    std::vector<std::size_t> open;
    const auto abandon_down_to = [&](std::size_t size) {
      for (; open.size() > size; open.pop_back()) {
        report_unclosed(tokens_[open.back()]);
        tokens_[open.back()].kind = TokenKind::bad;
      }
    };
    const auto depth_of_last = [&](auto&& wanted) {
      return static_cast<std::size_t>(open.rend() - std::find_if(open.rbegin(), open.rend(), wanted));
    };
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      Token& token = tokens_[i];
      if (starts_line(i) && only_starts_statements(token)) {
        abandon_down_to(depth_of_last([&](std::size_t j) { return tokens_[j].is("{"); }));
      }
      if (!open.empty()) enclosing_[i] = open.back();
      if (token.opens()) open.push_back(i);
      if (open.size() > nesting_limit) {
        diagnostics_.add(
            error_at(token.span, "limit", fmt::format("brackets nest deeper than the limit of {}", nesting_limit)));
        return false;
      }
      if (!token.closes()) continue;
      const std::size_t depth =
          depth_of_last([&](std::size_t j) { return tokens_[j].is("{") || closer_of(tokens_[j]) == token.text; });
      if (depth > 0 && closer_of(tokens_[open[depth - 1]]) == token.text) {
        abandon_down_to(depth);
        open.pop_back();
      } else {
        report_unopened(token, open.empty() ? nullptr : &tokens_[open.back()]);
        join_before(i);
        token.kind = TokenKind::bad;
      }
    }
    abandon_down_to(0);
    return true;
  }

  const SourceFile& source_;
  Diagnostics& diagnostics_;
  std::vector<Token> tokens_;
  std::vector<std::size_t> enclosing_;
  std::map<std::size_t, std::size_t> faulty_lines_;  ///< where each starts and ends
};

}  // namespace

std::size_t indentation(const Token& token, const SourceFile& source) {
  const std::size_t start = line_start(token, source);
  return std::min<std::size_t>(source.text().find_first_not_of(" \t", start), token.span.begin) - start;
}

std::optional<Bracketed> pair_brackets(std::vector<Token> all, const SourceFile& source, Diagnostics& diagnostics) {
  return Pairing(source, diagnostics).run(std::move(all));
}

}  // namespace structlang::syntax
