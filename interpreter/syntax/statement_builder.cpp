#include <algorithm>

#include "base/names.hpp"
#include "syntax/builder.hpp"

namespace structlang::syntax {

using P = grammar::StructParser;

Stmt Builder::statement(P::StatementContext* context, std::span<const Token> tokens) {
  tokens_ = tokens;
  return build(context);
}

std::string Builder::text(Terminal* quoted) const { return quoted == nullptr ? "" : unquoted(token(quoted).text); }

Stmt Builder::start(StmtKind kind, Span span, Terminal* name) {
  Stmt stmt;
  stmt.kind = kind;
  stmt.id = next_id_++;
  stmt.span = span;
  stmt.prose = prose_.before(span);
  if (name != nullptr) {
    stmt.name = canonical_name(token(name).text);
    stmt.name_span = token(name).span;
  }
  return stmt;
}

/// Keeps the name that the statement declares, so that its uses are not reported as well.
Stmt Builder::broken(Span span) {
  Stmt stmt = start(StmtKind::broken, span);
  auto at = std::partition_point(all_.begin(), all_.end(), [&](const Token& t) { return t.span.begin < span.begin; });
  if (at != all_.end() && at->is("check")) ++at;
  if (all_.end() - at < 2 || (at + 1)->kind != TokenKind::name) return stmt;
  if (at->kind == TokenKind::name || at->is("let") || at->is("fn") || at->is("clause") || at->is("template")) {
    stmt.name = canonical_name((at + 1)->text);
    stmt.name_span = (at + 1)->span;
  }
  return stmt;
}

template <class Context>
Stmt Builder::binding(StmtKind kind, Context* context) {
  Stmt stmt = start(kind, span(context), context->NAME());
  stmt.type = boxed(context->type());
  stmt.value = boxed(context->expr());
  if (context->reference() != nullptr) stmt.reference = text(context->reference()->TEXT());
  return stmt;
}

std::vector<Stmt> Builder::build(P::BodyContext* context) {
  const std::vector<P::StatementContext*> children = context->statement();
  std::vector<Stmt> body;
  body.reserve(children.size());
  for (auto* child : children) body.push_back(build(child));
  return body;
}

Stmt Builder::build(P::BranchContext* context) {
  Stmt stmt = start(StmtKind::branch, span(context));
  stmt.value = boxed(context->expr());
  stmt.body = build(context->body(0));
  if (context->body(1) != nullptr) stmt.otherwise = build(context->body(1));
  if (context->branch() != nullptr) stmt.otherwise.push_back(build(context->branch()));
  return stmt;
}

Stmt Builder::build(P::ParameterContext* context) {
  Stmt stmt = start(StmtKind::parameter, span(context), context->NAME());
  stmt.type = boxed(context->type());
  stmt.optional = context->QUESTION() != nullptr;
  stmt.value = boxed(context->fallback);
  stmt.extra = boxed(context->choices);
  for (auto* guard : context->guard()) {
    stmt.body.push_back(
        start(guard->REQUIRE() != nullptr ? StmtKind::requirement : StmtKind::expectation, span(guard)));
    stmt.body.back().value = boxed(guard->expr());
    stmt.body.back().extra = boxed(guard->message());
  }
  return stmt;
}

Stmt Builder::block(P::BlockContext* context) {
  Stmt stmt = start(StmtKind::block, span(context), context->NAME(1));
  stmt.check = context->CHECK() != nullptr;
  stmt.kind_name = canonical_name(token(context->NAME(0)).text);
  stmt.kind_span = token(context->NAME(0)).span;
  for (auto* at : context->expr()) stmt.index.push_back(build(at));
  stmt.body = build(context->body());
  return stmt;
}

Stmt Builder::build(P::StatementContext* context) {
  if (auto* c = dynamic_cast<P::AttributeContext*>(context)) return binding(StmtKind::attribute, c);
  if (auto* c = dynamic_cast<P::LetContext*>(context)) return binding(StmtKind::let, c);
  if (auto* c = dynamic_cast<P::BlockContext*>(context)) return block(c);
  if (auto* c = dynamic_cast<P::ChoiceContext*>(context)) return build(c->branch());
  Stmt stmt;
  P::ParametersContext* parameters = nullptr;
  P::ReferenceContext* reference = nullptr;
  if (auto* function = dynamic_cast<P::FunctionContext*>(context)) {
    stmt = binding(StmtKind::function, function);
    parameters = function->parameters();
  } else if (auto* kind = dynamic_cast<P::KindContext*>(context)) {
    stmt = start(kind->CLAUSE() != nullptr ? StmtKind::clause : StmtKind::templ, span(kind), kind->NAME());
    stmt.reference = text(kind->TEXT());
    stmt.body = build(kind->body());
    parameters = kind->parameters();
  } else if (auto* file = dynamic_cast<P::ImportFileContext*>(context)) {
    stmt = start(StmtKind::import, span(file));
    stmt.name = text(file->TEXT());
    stmt.name_span = token(file->TEXT()).span;
  } else if (auto* show = dynamic_cast<P::ShowContext*>(context)) {
    stmt = start(StmtKind::show, span(show));
    stmt.value = boxed(show->expr());
  } else if (auto* expectation = dynamic_cast<P::ExpectationContext*>(context)) {
    stmt = start(StmtKind::expectation, span(expectation));
    stmt.value = boxed(expectation->expr(0));
    stmt.extra = boxed(expectation->expr(1));
  } else if (auto* requirement = dynamic_cast<P::RequirementContext*>(context)) {
    stmt = start(StmtKind::requirement, span(requirement));
    stmt.value = boxed(requirement->expr());
    stmt.extra = boxed(requirement->message());
    reference = requirement->reference();
  } else if (auto* verification = dynamic_cast<P::VerificationContext*>(context)) {
    stmt = start(StmtKind::verification, span(verification));
    stmt.value = boxed(verification->expr());
    reference = verification->reference();
  } else if (auto* loop = dynamic_cast<P::LoopContext*>(context)) {
    stmt = start(StmtKind::loop, span(loop), loop->NAME());
    stmt.value = boxed(loop->expr());
    stmt.body = build(loop->body());
  } else {
    return broken(span(context));
  }
  if (reference != nullptr) stmt.reference = text(reference->TEXT());
  if (parameters != nullptr) {
    for (auto* parameter : parameters->parameter()) stmt.parameters.push_back(build(parameter));
  }
  return stmt;
}

}  // namespace structlang::syntax
