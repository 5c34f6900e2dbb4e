namespace ReserveRisk.Valuing.Capital;

internal static class Allocation
{
    /// <summary>
    /// Each member's part of the SCR. Parts are rounded to whole multiples of the SCR's last binary digit, and the largest takes
    /// what is left over, so that adding them in floating point gives the SCR to the bit.
    /// </summary>
    public static double[] Of(double scr, IReadOnlyList<Member> members, ModelSum? sum)
    {
        var digit = scr == 0 ? 0 : Math.BitIncrement(Math.Abs(scr)) - Math.Abs(scr);
        double[] parts = [.. members
            .Select(
                member => member.IsFallback || sum?.Portfolio is null ? member.Scr ?? 0 : sum.Portfolio.Allocation[member.Name])
            .Select(part => digit == 0 ? part : Math.Round(part / digit) * digit)];
        var largest = parts.Index().MaxBy(part => Math.Abs(part.Item)).Index;
        parts[largest] = 0;
        parts[largest] = scr - parts.Sum();
        return parts;
    }
}
