#include "script/draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/text.hpp"

namespace retina {
namespace {

/// Reads a call's arguments from the left.
class Reader {
 public:
  Reader(const Call& call, std::string_view usage)
      : call_(call), usage_(usage), rest_(call.arguments) {}

  const Value& next() {
    if (rest_.empty())
      throw InputError(fmt::format("too few arguments; write retina.{}", usage_), call_.where);
    const Value& value = rest_.front();
    rest_ = rest_.subspan(1);
    return value;
  }

  const Value& name() {
    const Value& value = next().unwrapped();
    if (value.text.empty())
      throw InputError(
          fmt::format("expected a name, but found {}; write retina.{}", value.shown(), usage_),
          value.where);
    return value;
  }

  Operand reference() {
    const Value& value = name();
    return {.source = value.text, .where = value.where};
  }

  /// Takes the next argument as the parameter `key`, if it is one value and names no parameter.
  void positional(const Declaration& type, const char* key, std::vector<Argument>& arguments) {
    if (rest_.empty() || rest_.front().unwrapped().is_list() || !find_parameter(type, key)) return;
    if (rest_.size() > 1 && find_parameter(type, rest_.front().text)) return;
    const Value& value = next();
    arguments.push_back({key, value, value.where});
  }

  [[nodiscard]] bool at_name() const { return !rest_.empty() && !rest_.front().is_list(); }

  void parameters(std::vector<Argument>& arguments, const std::string& unnamed = "") const {
    std::ranges::move(pair_up(rest_, unnamed), std::back_inserter(arguments));
  }

  [[nodiscard]] const Location& where() const { return call_.where; }
  [[nodiscard]] bool broken() const { return call_.broken; }

 private:
  const Call& call_;
  std::string_view usage_;
  std::span<const Value> rest_;
};

std::vector<Operand> read_sum(const Value& sum) {
  const std::span<const Value> items = sum.is_list() ? std::span(sum.items) : std::span(&sum, 1);
  const auto is_sign = [](const Value& item) {
    return item.text == "+" || item.text == "-" || item.text == "/";
  };
  std::vector<Operand> operands;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const bool wants_sign = i % 2 == 1;
    if (is_sign(items[i]) != wants_sign || items[i].is_list()) {
      throw InputError(fmt::format("expected {}, but found {}; a sum is written ['a', '-', 'b'], "
                                   "and a lone minus as {{'weight': -1}}",
                                   wants_sign ? "+, - or /" : "an id", items[i].shown()),
                       items[i].where);
    }
    if (!wants_sign)
      operands.push_back({i == 0 ? '+' : items[i - 1].text[0], items[i].text, items[i].where});
  }
  if (items.size() % 2 == 0) throw InputError("this sum must end with an id", sum.where);
  return operands;
}

class Drafter {
 public:
  Drafter(const Catalogue& catalogue, Diagnostics& diagnostics)
      : catalogue_(catalogue), diagnostics_(diagnostics) {
    draft_.settings.type = &settings_declaration();
  }

  void add(const Call& call) {
    struct Statement {
      std::string_view usage;
      void (Drafter::*read)(Reader&);
    };
    static constexpr std::array statements{
        Statement{"Input(kind, {parameters})", &Drafter::input},
        Statement{"Create(type, id, {parameters})", &Drafter::create},
        Statement{"Connect(source, target, 'Current' or 'Conductance')", &Drafter::connect},
        Statement{"Multimeter(kind, title, id, {parameters})", &Drafter::multimeter},
        Statement{"Output(kind, id, file, {parameters})", &Drafter::output},
        Statement{"Show(id, True, {'margin': 0})", &Drafter::show},
        Statement{"DensityScheme(...)", &Drafter::ignore},
        Statement{"SetDensity(...)", &Drafter::ignore}};
    if (find_parameter(settings_declaration(), call.name)) return setting(call);
    std::vector<std::string> known;
    for (const Statement& statement : statements) {
      known.emplace_back(statement.usage.substr(0, statement.usage.find('(')));
      if (!same_name(known.back(), call.name)) continue;
      Reader reader(call, statement.usage);
      return (this->*statement.read)(reader);
    }
    for (const Parameter& parameter : settings_declaration().parameters)
      known.push_back(parameter.name);
    throw InputError(fmt::format("unknown statement '{}'{}", call.name, suggest(call.name, known)),
                     call.where);
  }

  Draft finish() { return std::move(draft_); }

 private:
  void setting(const Call& call) {
    if (call.broken || call.arguments.size() != 1) {
      draft_.settings.type = nullptr;
      throw InputError(
          fmt::format("{} takes one value{}", call.name,
                      call.arguments.size() == 2 ? "; a decimal mark must be a point" : ""),
          call.where);
    }
    draft_.settings.arguments.push_back({call.name, call.arguments[0], call.where});
  }

  /// The component gets its type last, so that one whose statement is at fault has none.
  static void complete(DraftComponent& component, Reader& reader, const Declaration& type,
                       const char* positional, const std::string& unnamed = "") {
    reader.positional(type, positional, component.arguments);
    reader.parameters(component.arguments, unnamed);
    if (!reader.broken()) component.type = &type;
  }

  void input(Reader& reader) {
    if (draft_.input)
      diagnostics_.warn(reader.where(), fmt::format("this Input replaces the one on {}",
                                                    draft_.input->where.brief()));
    draft_.input = DraftComponent{.id = std::string(input_id), .where = reader.where()};
    complete(*draft_.input, reader, find_type(catalogue_.inputs, reader.name(), "input"), "path");
  }

  static void identified(Reader& reader, std::vector<DraftComponent>& list,
                         const std::vector<Declaration>& types, std::string_view what) {
    const Value& type = reader.name();
    const Value& id = reader.name();
    list.push_back({.id = id.text, .where = id.where});
    complete(list.back(), reader, find_type(types, type, what), "file");
  }

  void create(Reader& reader) {
    identified(reader, draft_.modules, catalogue_.modules, "module type");
  }
  void output(Reader& reader) { identified(reader, draft_.outputs, catalogue_.outputs, "output"); }

  void multimeter(Reader& reader) {
    const Value& kind = reader.name();
    const Value& title = reader.next();
    draft_.multimeters.push_back(
        {.id = title.text, .where = reader.where(), .source = reader.reference()});
    complete(draft_.multimeters.back(), reader,
             find_type(catalogue_.multimeters, kind, "multimeter"), "", "Show");
  }

  void show(Reader& reader) {
    const Operand source = reader.reference();
    draft_.shown.push_back({.id = source.source, .where = reader.where(), .source = source});
    complete(draft_.shown.back(), reader, show_declaration(), "Show");
  }

  void connect(Reader& reader) {
    if (reader.broken()) return;
    DraftConnection connection{
        .operands = read_sum(reader.next()), .target = reader.reference(), .where = reader.where()};
    if (reader.at_name()) {
      const Value& port = reader.name();
      connection.is_conductance = same_name(port.text, "Conductance");
      if (!connection.is_conductance && !same_name(port.text, "Current")) {
        throw InputError(fmt::format("unknown kind of port '{}'{}", port.text,
                                     suggest(port.text, {"Current", "Conductance"})),
                         port.where);
      }
    }
    reader.parameters(connection.arguments);
    draft_.connections.push_back(std::move(connection));
  }

  void ignore(Reader& reader) { diagnostics_.warn(reader.where(), "this statement has no effect"); }

  const Catalogue& catalogue_;
  Diagnostics& diagnostics_;
  Draft draft_;
};

}  // namespace

const Declaration& find_type(const std::vector<Declaration>& types, const Value& name,
                             std::string_view what) {
  std::vector<std::string> known;
  for (const Declaration& type : types) {
    if (same_name(type.name, name.text)) return type;
    known.push_back(type.name);
  }
  throw InputError(fmt::format("unknown {} '{}'{}", what, name.text, suggest(name.text, known)),
                   name.where);
}

Draft make_draft(const std::vector<Call>& calls, const Catalogue& catalogue,
                 Diagnostics& diagnostics) {
  Drafter drafter(catalogue, diagnostics);
  Diagnostics consequences;  // Of errors that the parser has reported.
  for (const Call& call : calls)
    (call.broken ? consequences : diagnostics).attempt(call.where, [&] { drafter.add(call); });
  return drafter.finish();
}

}  // namespace retina
