#include "syntax/builder.hpp"

#include <algorithm>
#include <charconv>

#include "base/names.hpp"

namespace structlang::syntax {
namespace {

using P = grammar::StructParser;

Op binary_op(std::size_t type) {
  switch (type) {
    case P::PLUS: return Op::add;
    case P::MINUS: return Op::subtract;
    case P::STAR: return Op::multiply;
    case P::SLASH: return Op::divide;
    case P::CARET: return Op::power;
    case P::RANGE: return Op::range;
    case P::EQUAL: return Op::equal;
    case P::UNEQUAL: return Op::unequal;
    case P::LESS: return Op::less;
    case P::AT_MOST: return Op::at_most;
    case P::MORE_THAN: return Op::greater;
    case P::AT_LEAST: return Op::at_least;
    case P::IN: return Op::in;
    case P::AND: return Op::both;
    default: return Op::either;
  }
}

template <class... Items>
std::vector<Expr> items(Items... given) {
  std::vector<Expr> result;
  result.reserve(sizeof...(given));
  (result.push_back(std::move(given)), ...);
  return result;
}

Expr with_op(Expr expr, Op op) {
  expr.op = op;
  return expr;
}

Expr with_name(Expr expr, const Token& name) {
  expr.text = canonical_name(name.text);
  expr.text_span = name.span;
  return expr;
}

}  // namespace

std::string unquoted(std::string_view literal) {
  std::string result;
  for (std::size_t i = 1; i + 1 < literal.size(); ++i) {
    if (literal[i] == '\\' && (literal[i + 1] == '"' || literal[i + 1] == '\\')) ++i;
    result += literal[i];
  }
  return result;
}

Expr Builder::expression(P::ExprContext* context, std::span<const Token> tokens) {
  tokens_ = tokens;
  return build(context);
}

Expr Builder::node(ExprKind kind, Span span, std::vector<Expr> items) {
  Expr expr;
  expr.kind = kind;
  expr.id = next_id_++;
  expr.span = span;
  expr.items = std::move(items);
  return expr;
}

Expr Builder::word(const Token& token) {
  if (token.kind == TokenKind::name) return with_name(node(ExprKind::name, token.span), token);
  if (token.kind == TokenKind::bad) return node(ExprKind::error, token.span);
  Expr expr = node(ExprKind::boolean, token.span);
  expr.text = token.text;
  expr.number = token.is("true") ? 1 : 0;
  if (token.kind == TokenKind::text) {
    expr.kind = ExprKind::text;
    expr.text = unquoted(token.text);
  } else if (token.kind == TokenKind::number) {
    expr.kind = ExprKind::number;
    if (std::from_chars(token.text.begin(), token.text.end(), expr.number).ec != std::errc{}) {
      diagnostics_.add(error_at(token.span, "out-of-range", "this number is too large or too small to compute with"));
      expr.kind = ExprKind::error;
    }
  }
  return expr;
}

Expr Builder::with_unit(Expr operand, Terminal* unit, ExprKind kind) {
  if (unit == nullptr) return operand;
  const Span whole = operand.span.through(token(unit).span);
  Expr expr = node(kind, whole, items(std::move(operand)));
  expr.text = token(unit).text;
  expr.text_span = token(unit).span;
  return expr;
}

Expr Builder::labelled(Expr expr, Terminal* label) {
  if (label == nullptr) return expr;
  expr.label = token(label).kind == TokenKind::text ? text(label) : canonical_name(token(label).text);
  expr.label_span = token(label).span;
  return expr;
}

Expr Builder::list(P::ListContext* context) {
  Expr expr = node(context->generator().empty() ? ExprKind::list : ExprKind::comprehension,
                   token(context->getStart()).span.through(token(context->CLOSE_SQUARE()).span));
  for (auto* element : context->expr()) expr.items.push_back(build(element));
  for (auto* generator : context->generator()) {
    expr.items.push_back(with_name(node(ExprKind::generator, span(generator)), token(generator->NAME())));
    for (auto* part : generator->expr()) expr.items.back().items.push_back(build(part));
  }
  return with_unit(std::move(expr), context->UNIT());
}

Expr Builder::record(P::RecordContext* context) {
  const std::vector<P::EntryContext*> entries = context->entry();
  const bool table = entries.empty() || entries.front()->TEXT() != nullptr;
  Expr expr = node(table ? ExprKind::table : ExprKind::record, span(context));
  for (auto* entry : entries) {
    if (entry->BROKEN() != nullptr) return node(ExprKind::error, expr.span);
    if ((entry->TEXT() != nullptr) != table) {
      diagnostics_.add(error_at(span(entry), "syntax", "this mixes a record's names with a table's quoted keys"));
      return node(ExprKind::error, expr.span);
    }
    expr.items.push_back(labelled(build(entry->expr()), table ? entry->TEXT() : entry->NAME()));
  }
  return expr;
}

Expr Builder::postfix(P::ExprContext* context) {
  if (auto* call = dynamic_cast<P::CallContext*>(context)) {
    Expr expr = node(ExprKind::call, span(call), items(build(call->expr())));
    for (auto* argument : call->argument()) expr.items.push_back(labelled(build(argument->expr()), argument->NAME()));
    return expr;
  }
  if (auto* index = dynamic_cast<P::IndexContext*>(context)) {
    Expr expr = node(ExprKind::index, span(index), items(build(index->expr())));
    for (auto* at : index->subscript()) {
      expr.items.push_back(at->STAR() != nullptr ? node(ExprKind::star, span(at)) : build(at->expr()));
    }
    return expr;
  }
  if (auto* field = dynamic_cast<P::FieldContext*>(context)) {
    return with_name(node(ExprKind::field, span(field), items(build(field->expr()))), token(field->NAME()));
  }
  auto& shown = dynamic_cast<P::ShownInContext&>(*context);
  return with_unit(build(shown.expr()), shown.UNIT(), ExprKind::shown_in);
}

Expr Builder::build(P::ExprContext* context) {
  if (auto* c = dynamic_cast<P::WordContext*>(context)) return word(token(c->getStart()));
  if (auto* c = dynamic_cast<P::NumberContext*>(context)) return with_unit(word(token(c->NUMBER())), c->UNIT());
  if (auto* c = dynamic_cast<P::BinaryContext*>(context)) {
    return with_op(node(ExprKind::binary, span(c), items(build(c->expr(0)), build(c->expr(1)))),
                   binary_op(c->op->getType()));
  }
  if (auto* c = dynamic_cast<P::UnaryContext*>(context)) {
    const Op op = c->NOT() != nullptr ? Op::invert : c->MINUS() != nullptr ? Op::negate : Op::plus;
    return with_op(node(ExprKind::unary, span(c), items(build(c->expr()))), op);
  }
  if (auto* c = dynamic_cast<P::ConditionalContext*>(context)) {
    return node(ExprKind::conditional, span(c), items(build(c->expr(0)), build(c->expr(1)), build(c->expr(2))));
  }
  if (auto* c = dynamic_cast<P::RoundContext*>(context)) {
    Expr expr = node(ExprKind::group, token(c->getStart()).span.through(token(c->CLOSE_ROUND()).span));
    const std::vector<P::ExprContext*> parts = c->expr();
    expr.items.reserve(parts.size());
    for (auto* item : parts) expr.items.push_back(build(item));
    if (expr.items.size() > 1) expr.kind = ExprKind::vector;
    return with_unit(std::move(expr), c->UNIT());
  }
  if (auto* c = dynamic_cast<P::ListContext*>(context)) return list(c);
  if (auto* c = dynamic_cast<P::RecordContext*>(context)) return record(c);
  return postfix(context);
}

Expr Builder::build(P::MessageContext* context) {
  Expr first = word(token(context->TEXT()));
  if (context->expr() == nullptr) return first;
  return node(ExprKind::binary, span(context), items(std::move(first), build(context->expr())));
}

Expr Builder::build(P::TypeContext* context) {
  if (auto* c = dynamic_cast<P::NamedTypeContext*>(context)) {
    if (c->type() == nullptr) return word(token(c->NAME()));
    return node(ExprKind::call, span(c), items(word(token(c->NAME())), build(c->type())));
  }
  if (auto* c = dynamic_cast<P::ProductTypeContext*>(context)) {
    return with_op(node(ExprKind::binary, span(c), items(build(c->type(0)), build(c->type(1)))),
                   binary_op(c->op->getType()));
  }
  if (auto* c = dynamic_cast<P::PowerTypeContext*>(context)) {
    Expr exponent = word(token(c->NUMBER()));
    if (c->MINUS() != nullptr) exponent.number = -exponent.number;
    return with_op(node(ExprKind::binary, span(c), items(build(c->type()), std::move(exponent))), Op::power);
  }
  if (auto* c = dynamic_cast<P::GroupTypeContext*>(context)) return build(c->type());
  if (auto* c = dynamic_cast<P::ListTypeContext*>(context))
    return node(ExprKind::list, span(c), items(build(c->type())));
  Expr expr = node(ExprKind::record, span(context));
  for (auto* field : dynamic_cast<P::RecordTypeContext&>(*context).fieldType()) {
    expr.items.push_back(labelled(build(field->type()), field->NAME()));
  }
  return expr;
}

}  // namespace structlang::syntax
