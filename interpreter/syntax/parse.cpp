#include "syntax/parse.hpp"

#include <StructParser.h>

#include <algorithm>
#include <optional>

#include "syntax/builder.hpp"
#include "syntax/layout.hpp"
#include "syntax/recovery.hpp"
#include "syntax/syntax_errors.hpp"

namespace structlang::syntax {
namespace {

using grammar::StructParser;

struct Stuck {
  std::size_t at;
};

/// Recovery is ours, a statement at a time, so ANTLR only has to say where it stopped.
class GiveUp : public antlr4::DefaultErrorStrategy {
 public:
  void reportError(antlr4::Parser* /*parser*/, const antlr4::RecognitionException& error) override {
    throw Stuck{error.getOffendingToken()->getTokenIndex()};
  }
  antlr4::Token* recoverInline(antlr4::Parser* parser) override {
    throw Stuck{parser->getCurrentToken()->getTokenIndex()};
  }
  void sync(antlr4::Parser* /*parser*/) override {}
};

/// Runs `read` on a parser over `tokens`; gives the index of the token at which it stuck, if it did.
template <class Read>
std::optional<std::size_t> attempt(std::span<const Token> tokens, Read read) {
  std::vector<std::unique_ptr<antlr4::Token>> list;
  list.reserve(tokens.size() + 1);
  for (const Token& token : tokens) {
    const bool refused = token.kind == TokenKind::bad && token.type != StructParser::BROKEN;
    list.push_back(std::make_unique<antlr4::CommonToken>(refused ? std::size_t{StructParser::STRAY} : token.type));
  }
  list.push_back(std::make_unique<antlr4::CommonToken>(antlr4::Token::EOF));
  antlr4::ListTokenSource source(std::move(list));
  antlr4::CommonTokenStream stream(&source);
  StructParser parser(&stream);
  parser.removeErrorListeners();
  parser.setErrorHandler(std::make_shared<GiveUp>());
  parser.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(antlr4::atn::PredictionMode::SLL);
  try {
    read(parser);
  } catch (const Stuck& stuck) {
    return stuck.at;
  }
  return std::nullopt;
}

/// Trees are walked by recursion, so their depth is bounded before they are built: each operator may add a level.
bool within_chain_limit(std::span<const Token> tokens, Diagnostics& diagnostics) {
  struct Level {
    std::size_t operators = 0;  ///< since the last separator
    std::size_t below = 0;      ///< the deepest bracket among them
    std::size_t deepest = 0;    ///< of all that the bracket holds
  };
  std::vector<Level> open(1);
  for (const Token& token : tokens) {
    if (token.closes() && open.size() > 1) {
      const std::size_t inner = open.back().deepest;
      open.pop_back();
      open.back().below = std::max(open.back().below, inner + 1);
    }
    Level& level = open.back();
    if (token.separates()) level.operators = level.below = 0;
    const bool operates = token.kind == TokenKind::symbol || token.kind == TokenKind::keyword;
    if (operates && !token.closes() && !token.is_any({",", "=", "let", "then", "else"})) ++level.operators;
    level.deepest = std::max(level.deepest, level.operators + level.below);
    if (level.deepest > chain_limit) {
      diagnostics.add(error_at(token.span, "limit", "operators chain beyond the limit of 1,000")
                          .hinting("name the parts with `let`, or use a list with `sum`"));
      return false;
    }
    if (token.opens()) open.emplace_back();
  }
  return true;
}

/// The runs of tokens between the separators that stand in no bracket. Some may be empty.
std::vector<std::span<const Token>> split(std::span<const Token> tokens) {
  std::vector<std::span<const Token>> runs;
  int depth = 0;
  auto first = tokens.begin();
  for (auto at = first; at != tokens.end(); ++at) {
    if (depth == 0 && at->separates()) runs.emplace_back(std::exchange(first, at + 1), at);
    depth += at->opens() ? 1 : at->closes() ? -1 : 0;
  }
  runs.emplace_back(first, tokens.end());
  return runs;
}

/// Where the only body of a statement opens; nothing if it has none, or two.
std::optional<std::size_t> body_of(std::span<const Token> tokens) {
  const bool block = tokens.size() > 2 && tokens[0].kind == TokenKind::name && !tokens[1].is_any({"=", ":"});
  if (!tokens.back().is("}") || !(block || tokens[0].is_any({"check", "for", "template"}))) return std::nullopt;
  int depth = 0;
  for (std::size_t i = tokens.size(); i-- > 0;) {
    depth += tokens[i].closes() ? 1 : tokens[i].opens() ? -1 : 0;
    if (depth == 0) return i;
  }
  return std::nullopt;
}

/// Reads the statements of a file that has been laid out.
class StatementReader {
 public:
  StatementReader(std::span<const Token> all, const Prose& prose, NodeId& next_id, Diagnostics& diagnostics)
      : all_(all), prose_(prose), next_id_(next_id), diagnostics_(diagnostics) {}

  Stmt read(std::span<const Token> tokens) {
    if (!within_chain_limit(tokens, diagnostics_)) return skip(tokens);
    const NodeId first_id = next_id_;
    Diagnostics faults;
    Builder builder(all_, prose_, next_id_, faults);
    std::optional<Stmt> stmt = read_sound(tokens, builder);
    if (stmt && !faults.has_errors()) return std::move(*stmt);
    next_id_ = first_id;
    return recover({tokens.begin(), tokens.end()});
  }

  Stmt skip(std::span<const Token> tokens) {
    std::vector<Token> ends{tokens.front(), tokens.back()};
    mark_broken(ends, {0, ends.size()});
    return recover(std::move(ends));
  }

 private:
  /// Gives nothing at the first fault. ANTLR's tree is several times the size of ours, so a long body is read a
  /// statement at a time.
  static std::optional<Stmt> read_sound(std::span<const Token> tokens, Builder& builder) {
    constexpr std::size_t longest_whole = 2000;
    const std::optional<std::size_t> open = tokens.size() > longest_whole ? body_of(tokens) : std::nullopt;
    std::optional<Stmt> stmt;
    if (!open) {
      attempt(tokens,
              [&](StructParser& parser) { stmt = builder.statement(parser.oneStatement()->statement(), tokens); });
      return stmt;
    }
    std::vector<Token> heading(tokens.begin(), tokens.begin() + static_cast<std::ptrdiff_t>(*open) + 1);
    heading.push_back(tokens.back());
    attempt(heading,
            [&](StructParser& parser) { stmt = builder.statement(parser.oneStatement()->statement(), heading); });
    if (!stmt) return std::nullopt;
    std::vector<std::span<const Token>> body = split(tokens.subspan(*open + 1, tokens.size() - *open - 2));
    if (body.back().empty()) body.pop_back();
    stmt->body.reserve(body.size());
    for (const std::span<const Token> each : body) {
      std::optional<Stmt> inner = each.empty() ? std::nullopt : read_sound(each, builder);
      if (!inner) return std::nullopt;
      stmt->body.push_back(std::move(*inner));
    }
    return stmt;
  }

  Stmt recover(std::vector<Token> tokens) {
    // Each fault means reading the statement again.
    constexpr int most_faults = 50;
    Builder builder(all_, prose_, next_id_, diagnostics_);
    Stmt result;
    const auto build = [&](StructParser& parser) {
      result = builder.statement(parser.oneStatement()->statement(), tokens);
    };
    int faults = 0;
    while (const std::optional<std::size_t> stuck = attempt(tokens, build)) {
      const Range statement = statement_around(tokens, *stuck);
      const Range faulty = heading_around(tokens, statement, *stuck).value_or(statement);
      if (!reported(tokens, faulty)) diagnostics_.add(syntax_error(tokens, statement.begin, *stuck));
      mark_broken(tokens, ++faults < most_faults ? faulty : Range{0, tokens.size()});
    }
    return result;
  }

  std::span<const Token> all_;
  const Prose& prose_;
  NodeId& next_id_;
  Diagnostics& diagnostics_;
};

}  // namespace

Module parse_module(const Sources& sources, std::uint32_t file, NodeId& next_id, Diagnostics& diagnostics) {
  return parse_module(tokenise(sources, file, diagnostics), sources, file, next_id, diagnostics);
}

Module parse_module(std::vector<Token> all, const Sources& sources, std::uint32_t file, NodeId& next_id,
                    Diagnostics& diagnostics) {
  const Prose prose(all);
  const std::vector<Token> tokens = lay_out(std::move(all), sources[file], diagnostics);
  const std::vector<std::span<const Token>> statements = split(tokens);
  StatementReader reader(tokens, prose, next_id, diagnostics);
  Module module{file, {}};
  module.statements.reserve(statements.size());
  // A fault is costly to read, and a file with so many is no design.
  constexpr int most_broken = 1000;
  int broken = 0;
  for (const std::span<const Token> each : statements) {
    if (each.empty()) continue;
    if (broken == most_broken) {
      diagnostics.add(error_at(each[0].span, "limit", "past the limit of 1,000 syntax errors, the rest is not read"));
      module.statements.push_back(reader.skip({each.data(), tokens.data() + tokens.size()}));
      break;
    }
    module.statements.push_back(reader.read(each));
    broken += module.statements.back().kind == StmtKind::broken ? 1 : 0;
  }
  return module;
}

Expr parse_expression(const Sources& sources, std::uint32_t file, NodeId& next_id, Diagnostics& diagnostics) {
  const std::vector<Token> all = tokenise(sources, file, diagnostics);
  const std::vector<Token> tokens = lay_out(all, sources[file], diagnostics);
  const Prose prose(all);
  Builder builder(tokens, prose, next_id, diagnostics);
  Expr result;
  result.id = next_id++;
  result.span = {file, 0, static_cast<std::uint32_t>(sources[file].text().size())};
  if (tokens.empty()) {
    const bool blank = std::all_of(all.begin(), all.end(), [](const Token& token) {
      return token.kind == TokenKind::newline || token.kind == TokenKind::comment;
    });
    if (blank) diagnostics.add(error_at(result.span, "syntax", "an expression is missing"));
    return result;
  }
  if (!within_chain_limit(tokens, diagnostics)) return result;
  const auto stuck = attempt(
      tokens, [&](StructParser& parser) { result = builder.expression(parser.oneExpression()->expr(), tokens); });
  if (stuck && !reported(tokens, {0, tokens.size()})) diagnostics.add(syntax_error(tokens, 0, *stuck));
  return result;
}

}  // namespace structlang::syntax
