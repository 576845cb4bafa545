// The exported triangle's set-up, then the same loop as record-draws.ts. Prints the milliseconds of the best round.
#define main triangle_main
#include "main.c"
#undef main

int main(int argc, char **argv) {
    if (argc != 3 || !glfwInit()) return 1;
    const int draws = atoi(argv[1]), rounds = atoi(argv[2]);
    create_instance(false);
    create_surface();
    pick_device(surface);
    create_queues();
    create_commands();
    create_sync();
    if (!rebuild()) fail("the window has no area.");

    // As in vkcli, straight to the driver and not through the loader.
    PFN_vkCmdDraw record_draw = (PFN_vkCmdDraw)vkGetDeviceProcAddr(device, "vkCmdDraw");
    VkCommandBuffer commands = command_buffers[0];
    const VkRenderPassBeginInfo pass = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = render_pass,
        .framebuffer = framebuffers[0],
        .renderArea.extent = extent,
        .clearValueCount = 1,
        .pClearValues = &CLEAR_LINEAR,
    };
    double best = 1e9;
    for (int round = 0; round < rounds; round++) {
        CHECK(vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
        vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
        const double start = glfwGetTime();
        for (int i = 0; i < draws; i++) record_draw(commands, 3, 1, 0, 0);
        const double elapsed = glfwGetTime() - start;
        if (elapsed < best) best = elapsed;
        vkCmdEndRenderPass(commands);
        CHECK(vkEndCommandBuffer(commands));
    }
    printf("%f\n", best * 1000);
    quit(0);
}
