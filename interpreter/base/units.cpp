#include "base/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <numbers>

#include "base/names.hpp"

namespace structlang {
namespace {

namespace d = dimensions;

struct Atom {
  std::string_view name;
  double factor;
  Dimension dimension;
  double arm = 0;  ///< in a force times a length, the length: a power is on it alone, so kNm2 is kN*m2
};

constexpr double inch = 0.0254;
constexpr double kip = 4448.2216152605;
constexpr double degree = std::numbers::pi / 180;

// clang-format off
constexpr auto atoms = std::to_array<Atom>({
    {"mm", 1e-3, d::length}, {"cm", 1e-2, d::length}, {"dm", 0.1, d::length}, {"m", 1, d::length},
    {"km", 1e3, d::length}, {"inch", inch, d::length}, {"ft", 12 * inch, d::length},
    {"N", 1, d::force}, {"daN", 10, d::force}, {"kN", 1e3, d::force}, {"MN", 1e6, d::force}, {"kip", kip, d::force},
    {"Nmm", 1e-3, d::moment, 1e-3}, {"Nm", 1, d::moment, 1}, {"kNmm", 1, d::moment, 1e-3},
    {"kNcm", 10, d::moment, 1e-2}, {"kNm", 1e3, d::moment, 1}, {"MNm", 1e6, d::moment, 1},
    {"Pa", 1, d::stress}, {"kPa", 1e3, d::stress}, {"MPa", 1e6, d::stress}, {"GPa", 1e9, d::stress},
    {"ksi", kip / (inch * inch), d::stress}, {"psi", kip / (inch * inch) / 1000, d::stress},
    {"kg", 1, d::mass}, {"t", 1e3, d::mass},
    {"s", 1, d::time}, {"min", 60, d::time}, {"h", 3600, d::time}, {"day", 86400, d::time},
    {"year", 365.25 * 86400, d::time}, {"Hz", 1, Dimension::of(0, 0, -1)},
    {"deg", degree, d::angle}, {"°", degree, d::angle}, {"rad", 1, d::angle}, {"mrad", 1e-3, d::angle},
    {"K", 1, d::temperature_difference}, {"degC", 1, d::temperature}, {"°C", 1, d::temperature},
    {"J", 1, d::moment}, {"kJ", 1e3, d::moment}, {"MJ", 1e6, d::moment}, {"Wh", 3600, d::moment},
    {"kWh", 3.6e6, d::moment}, {"MWh", 3.6e9, d::moment},
    {"W", 1, d::power}, {"kW", 1e3, d::power}, {"MW", 1e6, d::power},
    {"EUR", 1, d::money}, {"€", 1, d::money}, {"%", 1e-2, {}}, {"‰", 1e-3, {}}, {"g", 9.81, Dimension::of(1, 0, -2)},
});
// clang-format on

/// From "", "2", "^2" or "^-2".
std::optional<int> read_exponent(std::string_view text) {
  if (text.empty()) return 1;
  if (text.starts_with('^')) text.remove_prefix(1);
  const std::size_t sign = text.starts_with('-') ? 1 : text.starts_with("−") ? std::string_view("−").size() : 0;
  int value = 0;
  const auto [end, error] = std::from_chars(text.begin() + sign, text.end(), value);
  if (error != std::errc{} || end != text.end() || value < 1 || value > 12) return std::nullopt;
  return sign > 0 ? -value : value;
}

/// One name and its power, with superscripts as plain digits.
std::optional<Unit> raised_atom(std::string_view text) {
  for (const Atom& atom : atoms) {
    if (!text.starts_with(atom.name)) continue;
    const std::optional<int> power = read_exponent(text.substr(atom.name.size()));
    if (!power) continue;
    if (*power == 1) return Unit{{}, atom.factor, atom.dimension};
    if (atom.arm != 0) return Unit{{}, atom.factor * std::pow(atom.arm, *power - 1), d::force * Dimension::of(*power)};
    return Unit{{}, std::pow(atom.factor, *power), atom.dimension.to_the(*power).value_or(Dimension{})};
  }
  return std::nullopt;
}

/// The lexer has settled the shape of the text; this gives it meaning.
class UnitReader {
 public:
  explicit UnitReader(std::string_view text) : text_(text) {}

  ParsedUnit read() {
    Unit unit = product();
    const bool whole = at_ == text_.size() && std::isnormal(unit.factor);
    if (result_.unknown.empty() && !whole) result_ = {std::nullopt, std::string(text_), 0};
    unit.text = text_;
    if (result_.unknown.empty() && whole) result_.unit = std::move(unit);
    return result_;
  }

 private:
  bool take(std::string_view symbol) {
    if (!text_.substr(at_).starts_with(symbol)) return false;
    at_ += symbol.size();
    return true;
  }

  Unit product() {
    Unit unit = factor();
    while (true) {
      const bool divide = take("/");
      if (!divide && !take("*") && !take("·") && !take("⋅")) return unit;
      const Unit next = factor();
      unit.factor = divide ? unit.factor / next.factor : unit.factor * next.factor;
      unit.dimension = divide ? unit.dimension / next.dimension : unit.dimension * next.dimension;
    }
  }

  Unit factor() {
    if (take("(")) {
      Unit inner = product();
      take(")");
      return inner;
    }
    const std::size_t start = at_;
    const auto ends_here = [&] {
      const std::string_view rest = text_.substr(at_);
      return std::string_view("/*()").find(rest[0]) != std::string_view::npos || rest.starts_with("·") ||
             rest.starts_with("⋅");
    };
    while (at_ < text_.size() && !ends_here()) ++at_;
    const std::string_view name = text_.substr(start, at_ - start);
    const std::optional<Unit> unit = raised_atom(canonical_text(name));
    if (!unit && result_.unknown.empty()) result_ = {std::nullopt, std::string(name), start};
    return unit.value_or(Unit{{}, 0});
  }

  std::string_view text_;
  std::size_t at_ = 0;
  ParsedUnit result_;
};

/// In powers of kN where that leaves no time, and of base units otherwise.
Unit composed_unit(Dimension dimension) {
  Unit unit{{}, 1, dimension};
  std::vector<std::pair<std::string_view, int>> parts;
  const int mass = dimension.powers[1];
  if (mass != 0 && dimension.powers[2] == -2 * mass) {
    parts.emplace_back("kN", mass);
    unit.factor = std::pow(1e3, static_cast<double>(mass) / Dimension::whole);
    dimension.powers = {dimension.powers[0] - mass, 0, 0, dimension.powers[3], dimension.powers[4],
                        dimension.powers[5]};
  }
  constexpr std::array<std::string_view, 6> base = {"m", "kg", "s", "K", "rad", "EUR"};
  for (const std::size_t i : {5U, 1U, 0U, 2U, 3U, 4U}) parts.emplace_back(base.at(i), dimension.powers.at(i));
  const auto raised = [](std::string_view name, int power) {
    if (power == Dimension::whole) return std::string(name);
    const bool simple = power > 0 && power % Dimension::whole == 0;
    return fmt::format("{}{}{:.4g}", name, simple ? "" : "^", static_cast<double>(power) / Dimension::whole);
  };
  for (const auto& [name, power] : parts) {
    if (power > 0) unit.text += (unit.text.empty() ? "" : "*") + raised(name, power);
  }
  for (const auto& [name, power] : parts) {
    if (power < 0) unit.text += unit.text.empty() ? raised(name, power) : "/" + raised(name, -power);
  }
  return unit;
}

struct UsualUnit {
  Unit unit;
  double below;  ///< in SI
};

std::vector<UsualUnit> usual_units() {
  constexpr double any = std::numeric_limits<double>::infinity();
  const std::vector<std::pair<std::string_view, double>> table = {
      {"mm", 1},     {"m", any},   {"cm2", 0.5},     {"m2", any},       {"cm3", 0.1},     {"m3", any},
      {"cm4", any},  {"cm6", any}, {"kN", any},      {"kNm", any},      {"kN/m2", 5e5},   {"MPa", any},
      {"kN/m", any}, {"deg", any}, {"kg", 1e4},      {"t", any},        {"Hz", any},      {"degC", any},
      {"W", 1e4},    {"kW", any},  {"kNm/rad", any}, {"W/(m2*K)", any}, {"W/(m*K)", any}, {"m2*K/W", any}};
  std::vector<UsualUnit> result;
  result.reserve(table.size());
  for (const auto& [text, below] : table) result.push_back({known_unit(text), below});
  return result;
}

}  // namespace

ParsedUnit parse_unit(std::string_view text) { return UnitReader(text).read(); }

Unit known_unit(std::string_view text) { return parse_unit(text).unit.value_or(Unit{}); }

std::vector<std::string> unit_names() {
  std::vector<std::string> result;
  result.reserve(atoms.size());
  for (const Atom& atom : atoms) result.emplace_back(atom.name);
  return result;
}

Unit usual_unit(const Dimension& dimension, double in_si) {
  static const std::vector<UsualUnit> table = usual_units();
  for (const UsualUnit& entry : table) {
    const bool fits = in_si == 0 ? std::isinf(entry.below) : std::abs(in_si) < entry.below;
    if (entry.unit.dimension == dimension && fits) return entry.unit;
  }
  return composed_unit(dimension);
}

std::string format_number(double value, int digits) {
  if (value == 0) return "0";
  const double size = std::abs(value);
  if (size < 1e9 && value == std::floor(value)) return std::to_string(static_cast<int>(value));
  if (size >= std::pow(10.0, digits) - 0.5 && size < 1e9) return fmt::format("{:.0f}", value);
  std::string text = fmt::format("{:.{}g}", value, digits);
  const std::size_t exponent = text.find('e');
  if (exponent == std::string::npos) return text;
  return text.substr(0, exponent + 1) + std::to_string(std::stoi(text.substr(exponent + 1)));
}

std::string format_quantity(double in_si, const Unit& unit, int digits) {
  const std::string number = format_number(in_si / unit.factor, digits);
  return unit.text.empty() ? number : number + " " + unit.text;
}

}  // namespace structlang
