namespace ReserveRisk.Claims;

/// <summary>A calendar month, the finest grain at which claims are held. As a valuation it means the month's last day.</summary>
internal readonly record struct Month(int Index) : IComparable<Month>
{
    public int Year => Index / 12;

    /// <summary>From 1 for January to 12.</summary>
    public int Number => (Index % 12) + 1;

    public DateOnly FirstDay => new(Year, Number, 1);

    public DateOnly LastDay => new(Year, Number, DateTime.DaysInMonth(Year, Number));

    public Month QuarterStart => new(Index - (Index % 3));

    public Month QuarterEnd => QuarterStart + 2;

    public static Month Of(int year, int number) => new((year * 12) + number - 1);

    public static Month Of(DateOnly date) => Of(date.Year, date.Month);

    /// <summary>The last month that has ended by the close of the given day.</summary>
    public static Month EndedBy(DateOnly date) => Of(date).LastDay == date ? Of(date) : Of(date) - 1;

    public static Month Min(Month a, Month b) => a < b ? a : b;

    public static Month Max(Month a, Month b) => a > b ? a : b;

    /// <summary>The longest of a year, a half, a quarter and a month that divides every one of the distances.</summary>
    public static int Grain(params IEnumerable<int> distances) =>
        distances.Aggregate(12, (grain, distance) => distance % grain == 0 ? grain
            : distance % 6 == 0 ? 6
            : distance % 3 == 0 ? 3
            : 1);

    public static Month operator +(Month month, int months) => new(month.Index + months);

    public static Month operator -(Month month, int months) => new(month.Index - months);

    public static int operator -(Month later, Month earlier) => later.Index - earlier.Index;

    public static bool operator <(Month a, Month b) => a.Index < b.Index;

    public static bool operator >(Month a, Month b) => a.Index > b.Index;

    public static bool operator <=(Month a, Month b) => a.Index <= b.Index;

    public static bool operator >=(Month a, Month b) => a.Index >= b.Index;

    /// <summary>The name of the period of so many months that starts here: 2015, 2015Q2, 2015-04 or 2015Q2-2016Q1.</summary>
    public string PeriodName(int months)
    {
        var last = this + (months - 1);
        return months switch
        {
            12 when Number == 1 => $"{Year}",
            1 => $"{Year}-{Number:00}",
            3 when this == QuarterStart => $"{Year}Q{(Number + 2) / 3}",
            _ when this == QuarterStart => $"{PeriodName(3)}-{last.QuarterStart.PeriodName(3)}",
            _ => $"{PeriodName(1)}..{last.PeriodName(1)}",
        };
    }

    public int CompareTo(Month other) => Index.CompareTo(other.Index);

    public override string ToString() => LastDay.ToString("O");
}
