#pragma once

#include <StructParser.h>

#include <span>

#include "syntax/ast.hpp"
#include "syntax/prose.hpp"
#include "syntax/tokens.hpp"

namespace structlang::syntax {

/// Turns ANTLR's parse tree into our own.
class Builder {
 public:
  using Parser = grammar::StructParser;

  /// `all` are the file's tokens, as they are laid out.
  Builder(std::span<const Token> all, const Prose& prose, NodeId& next_id, Diagnostics& diagnostics)
      : all_(all), prose_(prose), next_id_(next_id), diagnostics_(diagnostics) {}

  /// `tokens` are those that the parser read.
  Stmt statement(Parser::StatementContext* context, std::span<const Token> tokens);
  Expr expression(Parser::ExprContext* context, std::span<const Token> tokens);

 private:
  using Terminal = antlr4::tree::TerminalNode;

  Stmt build(Parser::StatementContext* context);
  Stmt build(Parser::BranchContext* context);
  Stmt build(Parser::ParameterContext* context);
  std::vector<Stmt> build(Parser::BodyContext* context);
  Stmt block(Parser::BlockContext* context);
  Stmt broken(Span span);
  template <class Context>
  Stmt binding(StmtKind kind, Context* context);

  Expr build(Parser::ExprContext* context);
  Expr build(Parser::TypeContext* context);
  Expr build(Parser::MessageContext* context);
  Expr postfix(Parser::ExprContext* context);
  Expr list(Parser::ListContext* context);
  Expr record(Parser::RecordContext* context);
  Expr word(const Token& token);
  Expr with_unit(Expr operand, Terminal* unit, ExprKind kind = ExprKind::with_unit);
  Expr labelled(Expr expr, Terminal* label);

  template <class Context>
  std::unique_ptr<Expr> boxed(Context* context) {
    return context == nullptr ? nullptr : std::make_unique<Expr>(build(context));
  }

  Expr node(ExprKind kind, Span span, std::vector<Expr> items = {});
  Stmt start(StmtKind kind, Span span, Terminal* name = nullptr);
  [[nodiscard]] const Token& token(Terminal* terminal) const { return token(terminal->getSymbol()); }
  [[nodiscard]] const Token& token(antlr4::Token* symbol) const { return tokens_[symbol->getTokenIndex()]; }
  [[nodiscard]] Span span(antlr4::ParserRuleContext* context) const {
    return token(context->getStart()).span.through(token(context->getStop()).span);
  }
  [[nodiscard]] std::string text(Terminal* quoted) const;

  std::span<const Token> all_;
  std::span<const Token> tokens_;
  const Prose& prose_;
  NodeId& next_id_;
  Diagnostics& diagnostics_;
};

/// The text between the quotes, with its escapes undone.
std::string unquoted(std::string_view literal);

}  // namespace structlang::syntax
