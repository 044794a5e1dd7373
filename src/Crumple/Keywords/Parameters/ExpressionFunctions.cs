namespace Crumple.Keywords;

/// <summary>The functions of expressions, with Fortran's meanings. Angles are in radians.</summary>
internal static class ExpressionFunctions
{
    /// <summary>Null if there is no such function of that many values.</summary>
    public static Quantity? Apply(string name, List<Quantity> arguments)
    {
        bool integers = arguments.TrueForAll(argument => argument.IsInteger);
        double[] values = [.. arguments.Select(argument => argument.Number)];
        return (name, values) switch
        {
            ("min", _) => new(values.Min(), integers),
            ("max", _) => new(values.Max(), integers),
            ("abs", [double x]) => new(Math.Abs(x), integers),
            ("int", [double x]) => new(Math.Truncate(x), true),
            ("nint", [double x]) => new(Math.Round(x, MidpointRounding.AwayFromZero), true),
            ("mod", [double x, double y]) => new(x % y, integers),
            ("sign", [double x, double y]) => new(y < 0 ? -Math.Abs(x) : Math.Abs(x), integers),
            ("atan2", [double y, double x]) => new(Math.Atan2(y, x), false),
            (_, [double x]) when Real(name, x) is { } value => new(value, false),
            _ => null,
        };
    }

    private static double? Real(string name, double x) => name switch
    {
        "float" => x,
        "aint" => Math.Truncate(x),
        "anint" => Math.Round(x, MidpointRounding.AwayFromZero),
        "sqrt" => Math.Sqrt(x),
        "exp" => Math.Exp(x),
        "log" => Math.Log(x),
        "log10" => Math.Log10(x),
        "sin" => Math.Sin(x),
        "cos" => Math.Cos(x),
        "tan" => Math.Tan(x),
        "csc" => 1 / Math.Sin(x),
        "sec" => 1 / Math.Cos(x),
        "ctn" => 1 / Math.Tan(x),
        "asin" => Math.Asin(x),
        "acos" => Math.Acos(x),
        "atan" => Math.Atan(x),
        "sinh" => Math.Sinh(x),
        "cosh" => Math.Cosh(x),
        "tanh" => Math.Tanh(x),
        "asinh" => Math.Asinh(x),
        "acosh" => Math.Acosh(x),
        "atanh" => Math.Atanh(x),
        _ => null,
    };
}
