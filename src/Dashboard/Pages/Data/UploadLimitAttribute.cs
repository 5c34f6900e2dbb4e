using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Hosting;

namespace ReserveRisk.Dashboard.Pages.Data;

/// <summary>Answers an upload that is too large with the cause and the remedy.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class UploadLimitAttribute : Attribute, IAsyncAuthorizationFilter, IOrderedFilter
{
    /// <summary>Beyond this, the sender is not kept waiting for an answer that they may never see.</summary>
    private const long MostBytesDiscarded = 16L << 30;

    /// <summary>After the limits are set (900), and before the anti-forgery check reads the form (1000).</summary>
    public int Order => 950;

    public async Task OnAuthorizationAsync(AuthorizationFilterContext context)
    {
        var http = context.HttpContext;
        if (http.Request.ContentLength is not (> Uploads.MostBytesWithForm and var length))
        {
            return;
        }

        // A browser reads no answer until it has sent everything, and shows a reset connection if the server stops listening.
        if (length <= MostBytesDiscarded && http.User.IsInRole(Roles.Run))
        {
            http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = length;
            await http.Request.Body.CopyToAsync(Stream.Null, http.RequestAborted);
        }

        await new Problem(StatusCodes.Status413PayloadTooLarge, "The file is too large", Uploads.TooLarge).Write(http);
        context.Result = new EmptyResult();
    }
}
