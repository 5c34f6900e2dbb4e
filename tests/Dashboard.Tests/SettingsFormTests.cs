using System.Text.Encodings.Web;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Dashboard.Forms;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Tests.Dashboard;

public sealed partial class SettingsFormTests
{
    [Fact]
    public void A_form_sent_back_untouched_gives_the_record_that_it_showed()
    {
        var fitted = new TailSettings { UltimateAge = 20, FitFrom = 2, FitTo = 7, Curve = TailCurve.InversePower };
        var given = new TailSettings
        {
            Mean = 1.0512345678901,
            StandardDeviation = 1.23456e-7,
            Years = 3,
            Distribution = TailDistribution.LogNormal,
        };
        var reading = new ReadOptions
        {
            Cumulative = false,
            Combine = true,
            Date = new(2025, 12, 31),
            Sheet = "<b>\"Paid\" ",
            Separator = '\t',
            FirstAge = 0,
            Ages = Period.Quarters,
            DateOrder = DateOrder.Mdy,
        };

        Assert.Equal(fitted, SentBack(fitted, TailSettings.Definition));
        Assert.Equal(given, SentBack(given, TailSettings.Definition));
        Assert.Equal(reading, SentBack(reading, ReadOptions.Definition));
        Assert.Equal(["a", "b"], SentBack(new ReadOptions { By = ["a", "b"] }, ReadOptions.Definition).By);
        Assert.Equal(new BayesianSettings(), SentBack(new BayesianSettings(), EngineSettings.Bayesian));
    }

    [Fact]
    public void Only_the_fields_of_the_chosen_kind_of_tail_count()
    {
        static TailSettings? Sent(TailKind kind) => TailForm.Shown(null, new(Sending(
            ("tail.kind", $"{kind}"), ("tail.ultimateAge", "20"), ("tail.curve", "inverse-power"), ("tail.mean", "1.1"),
            ("tail.standardDeviation", "0"), ("tail.years", "2")).Form)).ToSettings();

        Assert.Null(Sent(TailKind.None));
        Assert.Equal(new() { UltimateAge = 20, Curve = TailCurve.InversePower }, Sent(TailKind.Fitted));
        Assert.Equal(new() { Mean = 1.1, StandardDeviation = 0, Years = 2 }, Sent(TailKind.GivenByHand));
    }

    [Fact]
    public void Every_field_that_cannot_be_read_is_named_with_what_it_takes()
    {
        var form = SettingsForm.Sent("tail", Sending(("tail.curve", "7"), ("tail.mean", "1,05")));

        Assert.Equal(
            [
                "\"7\" cannot be read as a value for Curve, which takes one of: exponential, inverse-power.",
                "\"1,05\" cannot be read as a value for Factor, which takes a number, such as 0.5.",
            ],
            Assert.Throws<BadInputException>(() => form.Apply(new TailSettings(), TailSettings.Definition.Settings)).Faults);
    }

    private static T SentBack<T>(T record, SettingGroup definition)
        where T : class, new()
    {
        var fields = definition.Settings.Select(setting =>
        {
            using var html = new StringWriter();
            SettingsForm.Showing("form", record).Control(setting).WriteTo(html, HtmlEncoder.Default);
            var value = SentValue().Match($"{html}").Groups[1].Value;
            return (FieldName().Match($"{html}").Groups[1].Value, WebUtility.HtmlDecode(value));
        });
        return SettingsForm.Sent("form", Sending([.. fields])).Apply(new T(), definition.Settings);
    }

    private static HttpRequest Sending(params (string Name, string Value)[] fields)
    {
        var request = new DefaultHttpContext().Request;
        request.Form = new FormCollection(fields.ToDictionary(field => field.Name, field => new StringValues(field.Value)));
        return request;
    }

    [GeneratedRegex(" name=\"([^\"]*)\"")]
    private static partial Regex FieldName();

    [GeneratedRegex("<(?:input|option selected)[^>]* value=\"([^\"]*)\"")]
    private static partial Regex SentValue();
}
