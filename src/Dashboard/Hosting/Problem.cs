using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.Extensions.Logging;
using ReserveRisk.Claims;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Vectors;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Dashboard.Hosting;

/// <summary>There is nothing at this address, for the reason given.</summary>
internal sealed class NotFoundException(string message) : Exception(message);

/// <summary>Why a request has no answer: a page for a browser, and RFC 9457's JSON for anything else.</summary>
internal sealed record Problem(int Status, string Title, params IReadOnlyList<string> Details)
{
    public static bool WantsPage(HttpRequest request) =>
        !request.Path.StartsWithSegments("/api") && request.Headers.Accept.ToString().Contains("text/html");

    public static async Task Explain(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
            {
                await Of(context.Response.StatusCode).Write(context);
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var problem = Of(error);
            if (problem.Status >= 500)
            {
                context.RequestServices.GetRequiredService<ILogger<Problem>>().RequestFailed(error, context.Request.Path);
            }

            context.Response.Clear();
            await problem.Write(context);
        }
    }

    public Task Write(HttpContext context)
    {
        if (!WantsPage(context.Request))
        {
            return Results.Problem(string.Join(' ', Details), statusCode: Status, title: Title).ExecuteAsync(context);
        }

        var data = new ViewDataDictionary<Problem>(new EmptyModelMetadataProvider(), new()) { Model = this };
        return new ViewResult { ViewName = "/Pages/Shared/_Problem.cshtml", ViewData = data, StatusCode = Status }
            .ExecuteResultAsync(new(context, new RouteData(), new()));
    }

    private static Problem Of(Exception error) => error switch
    {
        NotFoundException => new(404, "Not found", error.Message),
        BadInputException bad => new(400, "That cannot be done", bad.Faults),
        BadHttpRequestException bad => Of(bad.StatusCode),
        ArchiveOutOfReachException => new(409, "The vectors are archived", error.Message),
        DamagedStoreException => new(500, "The store is damaged", error.Message),
        LockTimeoutException => new(503, "The store is busy",
            "Another writer has kept the store's write lock for a minute, so nothing was changed. "
            + "Try again shortly; the server's log says who holds it."),
        _ when Memory.ShortageBehind(error) is { } shortage => new(503, "The server is short of memory", shortage),
        _ when StoreFault.Behind(error) is not null =>
            new(503, "The store cannot be reached",
                "Whatever it held is as it was. Try again shortly; the server's log has the cause."),
        _ => Of(500),
    };

    private static Problem Of(int status) => status switch
    {
        401 =>
            new(status, "Sign in first", "Open the link that `reserverisk serve` printed, or send its token as a bearer token."),
        403 =>
            new(status, "Not permitted", "Your roles do not allow this. Ask whoever manages access for the role that it needs."),
        404 => new(status, "Not found", "There is nothing at this address."),
        405 => new(status, "Not possible", "This address does not take that kind of request."),
        < 500 => new(status, "The request cannot be used",
            "A value in it is malformed or too large, or its form has expired. Go back, reload the page and try again."),
        _ => new(status, "Something went wrong", "The server's log has the cause."),
    };
}
