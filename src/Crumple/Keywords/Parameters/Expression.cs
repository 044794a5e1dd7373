using System.Text;

namespace Crumple.Keywords;

internal readonly record struct Quantity(double Number, bool IsInteger);

internal sealed class ExpressionException(string code, string message, string remedy) : Exception(message)
{
    public string Code { get; } = code;

    public string Remedy { get; } = remedy;
}

/// <summary>Arithmetic with Fortran's types: between integers it stays integer, so that 2/5 is 0 and 2.0/5 is 0.4.</summary>
internal sealed class Expression(string text, Func<string, int, Quantity> lookup, int depth)
{
    private int position;

    public Quantity Evaluate()
    {
        Quantity value = Sum();
        return Peek() == '\0' && position >= text.Length ? value : throw Fault($"'{text[position..]}' is not expected");
    }

    private Quantity Sum()
    {
        Quantity left = Product();
        while (Peek() is '+' or '-')
        {
            double sign = text[position++] == '+' ? 1 : -1;
            Quantity right = Product();
            left = Result(left.Number + sign * right.Number, left.IsInteger && right.IsInteger);
        }

        return left;
    }

    private Quantity Product()
    {
        Quantity left = Signed();
        while (Peek() is '*' or '/')
        {
            bool divides = text[position++] == '/';
            Quantity right = Signed();
            left = Result(divides ? left.Number / right.Number : left.Number * right.Number, left.IsInteger && right.IsInteger);
        }

        return left;
    }

    private Quantity Signed()
    {
        if (++depth > Limits.ExpressionDepth)
        {
            throw new ExpressionException("expression-too-deep", $"the expression is nested more than {Limits.ExpressionDepth} deep", "Split it into parameters, each defined before it is used.");
        }

        Quantity value = Accept("-") ? Negated(Signed()) : Accept("+") ? Signed() : Power();
        depth--;
        return value;
    }

    private static Quantity Negated(Quantity value) => value with { Number = 0 - value.Number };

    private Quantity Power()
    {
        Quantity value = Operand();
        if (!Accept("**") && !Accept("^"))
        {
            return value;
        }

        Quantity exponent = Signed();
        return Result(Math.Pow(value.Number, exponent.Number), value.IsInteger && exponent.IsInteger);
    }

    private Quantity Operand()
    {
        if (Accept("("))
        {
            Quantity inner = Sum();
            return Accept(")") ? inner : throw Fault("a bracket is not closed");
        }

        if (Peek() is '.' or (>= '0' and <= '9'))
        {
            return Number();
        }

        Accept("&");
        string name = TakeWhile(character => char.IsLetterOrDigit(character) || character == '_');
        return name == "" ? throw Fault("a value is missing") : Accept("(") ? Call(name) : lookup(name, depth);
    }

    private Quantity Number()
    {
        string digits = TakeWhile(character => char.IsAsciiDigit(character) || character == '.');
        if (position < text.Length && text[position] is 'e' or 'E' or 'd' or 'D')
        {
            position++;
            digits += $"e{TakeWhile(character => character is '+' or '-')}{TakeWhile(char.IsAsciiDigit)}";
        }

        return NumberParser.TryParse(Encoding.ASCII.GetBytes(digits), out double value) ? new(value, digits.All(char.IsAsciiDigit)) : throw Fault($"'{digits}' is not a number");
    }

    private Quantity Call(string name)
    {
        List<Quantity> arguments = [Sum()];
        while (Accept(","))
        {
            arguments.Add(Sum());
        }

        Quantity value = !Accept(")") ? throw Fault("a bracket is not closed")
            : ExpressionFunctions.Apply(name.ToLowerInvariant(), arguments) ?? throw Fault($"there is no function '{name}' of {arguments.Count} values");
        return Result(value.Number, value.IsInteger);
    }

    private Quantity Result(double value, bool isInteger) => double.IsFinite(value) ? new(isInteger ? Math.Truncate(value) : value, isInteger) : throw Fault("it has no finite value");

    private char Peek()
    {
        TakeWhile(char.IsWhiteSpace);
        return position < text.Length ? text[position] : '\0';
    }

    private bool Accept(string symbol)
    {
        Peek();
        bool found = text.AsSpan(position).StartsWith(symbol, StringComparison.Ordinal);
        position += found ? symbol.Length : 0;
        return found;
    }

    private string TakeWhile(Func<char, bool> test)
    {
        int start = position;
        while (position < text.Length && test(text[position]))
        {
            position++;
        }

        return text[start..position];
    }

    private ExpressionException Fault(string what) => new("bad-expression", $"'{text}' cannot be evaluated: {what}", "Use numbers, parameters, + - * / **, brackets and the functions in docs/decks.md.");
}
